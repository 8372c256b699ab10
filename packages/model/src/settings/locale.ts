import type { SettingGroup } from "./definition.js";

export const LOCALE_SETTINGS = {} as const satisfies SettingGroup;
