import type { SettingGroup } from "./definition.js";

export const SERVICE_SETTINGS = {} as const satisfies SettingGroup;
