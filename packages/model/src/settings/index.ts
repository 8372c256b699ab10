import { AUDIO_SETTINGS } from "./audio.js";
import { type InputOf, isSetting, type Setting, type SettingGroup, type ValuesOf } from "./definition.js";
import { GENERAL_SETTINGS } from "./general.js";
import { LOCALE_SETTINGS } from "./locale.js";
import { PDF_SETTINGS } from "./pdf.js";
import { PICTURE_SETTINGS } from "./picture.js";
import { PROSE_SETTINGS } from "./prose.js";
import { SERVICE_SETTINGS } from "./service.js";
import { TRANSLATION_SETTINGS } from "./translation.js";

export { TRANSLATION_SETTINGS };

const SETTINGS = {
  ...GENERAL_SETTINGS,
  ...TRANSLATION_SETTINGS,
  ...PROSE_SETTINGS,
  ...LOCALE_SETTINGS,
  ...PICTURE_SETTINGS,
  ...PDF_SETTINGS,
  ...AUDIO_SETTINGS,
  ...SERVICE_SETTINGS,
} as const;

/** Every setting, with defaults filled in. Keys are spelled as in `isoglot.toml`. */
export type Settings = ValuesOf<typeof SETTINGS>;
export type SettingsInput = InputOf<typeof SETTINGS>;

function flatten(group: SettingGroup, prefix: string): [string, Setting][] {
  return Object.entries(group).flatMap(([key, entry]): [string, Setting][] =>
    isSetting(entry) ? [[prefix + key, entry]] : flatten(entry, `${prefix}${key}.`),
  );
}

/** Every setting by its dotted key: `batch_size`, `ocr.text_color`. */
export const SETTINGS_BY_KEY: ReadonlyMap<string, Setting> = new Map(flatten(SETTINGS, ""));
