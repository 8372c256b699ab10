import type { SettingGroup } from "./definition.js";

export const PROSE_SETTINGS = {} as const satisfies SettingGroup;
