import type { SettingGroup } from "./definition.js";

export const PICTURE_SETTINGS = {} as const satisfies SettingGroup;
