import type { SettingGroup } from "./definition.js";

export const AUDIO_SETTINGS = {} as const satisfies SettingGroup;
