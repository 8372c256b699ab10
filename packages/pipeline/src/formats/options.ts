// Which formats take which options, so that none is ignored without a word.
import { advise, pickSettings, SETTINGS_BY_KEY, type Settings, type Warning } from "@isoglot/model";
import type { Format } from "./format.js";
import { localeFormatOf } from "./locale.js";
import { officeKindOf } from "./outputs.js";

/** Some formats, and what a person calls them. */
interface Takers {
  name: string;
  has(format: Format): boolean;
}

const byExtension = (name: string, list: string): Takers => ({
  name,
  has: ({ extensions }) => list.split(" ").some((extension) => extensions.includes(`.${extension}`)),
});

const anyOf = (name: string, ...all: Takers[]): Takers => ({
  name,
  has: (format) => all.some(({ has }) => has(format)),
});

const TEXT: Takers = { name: "text files", has: ({ binary }) => !binary };
const PICTURES: Takers = {
  name: "pictures",
  has: ({ mime }) => mime.startsWith("image/") && !mime.includes("svg"),
};
const RECORDINGS: Takers = { name: "recordings", has: ({ workload }) => workload === "audio" };
const OFFICE: Takers = {
  name: "Office and OpenDocument files",
  has: (format) => officeKindOf(format) !== undefined,
};
const LOCALE_FILES: Takers = { name: "locale files", has: ({ mime }) => localeFormatOf(mime) !== undefined };
const PDF = byExtension("PDFs", "pdf");
const MARKDOWN = byExtension("Markdown", "md mdx");

export const PICTURE_HOLDERS = anyOf(
  "Office, OpenDocument, EPUB, PDF and mail files",
  OFFICE,
  PDF,
  byExtension("", "epub eml"),
);

/**
 * By setting, or by `setting=value`. Settings that only choose a tool, such as a model or an OCR engine, are not
 * here: they stand ready for whichever file needs them.
 */
const TAKERS: Record<string, Takers> = {
  "layout=numbered": anyOf("pictures and PDFs", PICTURES, PDF),
  "layout=bilingual": byExtension(
    "Word, EPUB, PDF, subtitles, Markdown, HTML and text",
    "docx dotx docm dotm doc rtf epub pdf srt vtt ass ttml md mdx html xhtml txt",
  ),
  pictures: anyOf(PICTURE_HOLDERS.name, PICTURE_HOLDERS, PICTURES),
  skip_hidden: anyOf("Office, OpenDocument and PDF files", OFFICE, PDF),
  pages: PDF,
  columns: byExtension("tables and workbooks", "csv tsv xlsx xltx xlsm xls ods"),
  all_values: TEXT,
  keys: LOCALE_FILES,
  exclude_keys: LOCALE_FILES,
  prune: LOCALE_FILES,
  front_matter_keys: MARKDOWN,
  heading_anchors: MARKDOWN,
  comments: anyOf(
    "markup, locale files and code",
    LOCALE_FILES,
    byExtension("", "md mdx ipynb html xhtml xml epub eml vtt js jsx ts tsx"),
  ),
  encoding: TEXT,
  "ocr.debug": PICTURES,
  "audio.subtitles": RECORDINGS,
  "audio.keep_original": RECORDINGS,
  "audio.voice": RECORDINGS,
};

/** Picked once for all the files of a run. */
const optionsGiven = new WeakMap<Settings, Record<string, unknown>>();

/** A warning for each option that is set and that none of these formats takes. The first is the file's own. */
export function ignoredOptions(settings: Settings, formats: readonly Format[]): Warning[] {
  const given =
    optionsGiven.get(settings) ?? pickSettings(settings, (_, key) => key === "layout" || key in TAKERS);
  optionsGiven.set(settings, given);
  return Object.entries(given).flatMap(([key, value]): Warning[] => {
    const setting = SETTINGS_BY_KEY.get(key);
    const takers = TAKERS[key] ?? TAKERS[`${key}=${value}`];
    const isOff =
      value === false || value === setting?.default || (Array.isArray(value) && value.length === 0);
    if (!takers || isOff || formats.some(takers.has)) return [];
    const flag = setting?.flags?.at(-1)?.replace(/ <.*/, key in TAKERS ? "" : ` ${value}`) ?? key;
    const cause = `An option that is for ${takers.name} has no effect on this file (${formats[0]?.name}).`;
    return [
      { code: "option-ignored", ...advise(cause, `Leave out ${flag}.`, { kind: "unset", setting: key }) },
    ];
  });
}
