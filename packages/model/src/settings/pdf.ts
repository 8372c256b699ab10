import type { SettingGroup } from "./definition.js";

export const PDF_SETTINGS = {} as const satisfies SettingGroup;
