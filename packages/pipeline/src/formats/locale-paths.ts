import { basename, dirname, extname, join, sep } from "node:path";
import { appleCode, isSameLanguage, parseLanguageCode } from "@isoglot/model";

const MONOLINGUAL = /^\.(jsonc?|arb|ya?ml|toml|properties|res[xw]|strings(dict)?)$/;
/** These hold both languages, and their path names the target's. */
const BILINGUAL = /^\.(pot?|xlf|xliff)$/;
const ONLY_FOR_LOCALES = /^\.(arb|res[xw]|pot?|xlf|xliff|strings(dict)?|xcstrings)$/;

const CODE = "(?:[a-z]{2}|fil|yue|ckb|haw|ceb|ast|kab)(?:[-_][A-Z][a-z]{3})?(?:[-_](?:[A-Z]{2}|419))?";
const WHOLE_NAME = new RegExp(`^${CODE}$`, "i");
const END_OF_NAME = new RegExp(`[._-](${CODE})$`);
const ANDROID_FOLDER = /^values(?:-([a-z]{2,3}(?:-r[A-Z]{2})?|b\+[\w+]+))?$/;
const LOCALE_FOLDER = /^(_?locales?|i18n|l10n|intl|langs?|languages|translations?|messages|strings|po)$/i;

/** Codes that more often mean something else, as a name (`os.json`) or at the end of one (`user_id.json`). */
const DOUBTFUL_NAME = /^(io|os|ts|sh|sw|to|my|cv|ml|lb|ha|ga|gl|rm|ps|eu|na|co|so)([-_][a-z]+)?$/;
const DOUBTFUL_ENDING = /^(id|is|it|no|as|an|am|be|or|hr)$/;

/** Where a path names a language. */
interface Mention {
  tag: string;
  start: number;
  end: number;
  inFolder: boolean;
}

function mentionInName(path: string): Mention | undefined {
  const extension = extname(path);
  const stem = basename(path, extension);
  const whole = WHOLE_NAME.test(stem) && isPlausible(stem);
  const code = whole ? stem : END_OF_NAME.exec(stem)?.[1];
  const tag = code && parseLanguageCode(code);
  if (!code || !tag) return undefined;
  const trusted = ONLY_FOR_LOCALES.test(extension) || LOCALE_FOLDER.test(basename(dirname(path)));
  const bundle = !whole && extension === ".properties";
  if (!trusted && !bundle && (DOUBTFUL_NAME.test(code) || (!whole && DOUBTFUL_ENDING.test(code)))) {
    return undefined;
  }
  const end = path.length - extension.length;
  return { tag, start: end - code.length, end, inFolder: false };
}

/** `zh-hans` names a script; `my-test` does not. */
function isPlausible(code: string): boolean {
  return !/[-_](?!hans|hant|latn|cyrl|arab)[a-z]{4}/.test(code);
}

/** The file's own folder, or one further up that lies in `locales/` or holds `LC_MESSAGES`. */
function mentionInFolders(path: string): Mention | undefined {
  let below = "";
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
    const name = basename(folder);
    const trusted = below === "LC_MESSAGES" || LOCALE_FOLDER.test(basename(dirname(folder)));
    const likely = trusted || (below === "" && !DOUBTFUL_NAME.test(name));
    const tag = likely && WHOLE_NAME.test(name) && isPlausible(name) ? parseLanguageCode(name) : undefined;
    if (tag) return { tag, start: folder.length - name.length, end: folder.length, inFolder: true };
    below = name;
  }
  return undefined;
}

/** Apple keeps each language in a folder such as `pt-BR.lproj`, and what has no language in `Base.lproj`. */
function appleFolder(path: string): (Omit<Mention, "tag"> & { tag?: string }) | undefined {
  const folder = dirname(path);
  if (extname(folder) !== ".lproj") return undefined;
  const code = basename(folder, ".lproj");
  const end = folder.length - ".lproj".length;
  return {
    tag: code === "Base" ? undefined : parseLanguageCode(code),
    start: end - code.length,
    end,
    inFolder: true,
  };
}

function findMention(path: string): Mention | undefined {
  const apple = appleFolder(path);
  if (apple) return apple.tag ? { ...apple, tag: apple.tag } : undefined;
  const inFolders = mentionInFolders(path);
  // In `locales/en/id.json` the name is a namespace.
  const certain = inFolders && LOCALE_FOLDER.test(basename(path.slice(0, inFolders.start)));
  return certain ? inFolders : (mentionInName(path) ?? inFolders);
}

function androidFolder(path: string): RegExpExecArray | null {
  return extname(path) === ".xml" ? ANDROID_FOLDER.exec(basename(dirname(path))) : null;
}

function androidQualifier(tag: string): string {
  const [, language, region] = /^([a-z]{2})(?:-([A-Z]{2}))?$/.exec(tag) ?? [];
  if (!language) return `b+${tag.replaceAll("-", "+")}`;
  return region ? `${language}-r${region}` : language;
}

/** The language that a locale file's path says it is written in. Android's plain `values/` names none. */
export function languageOfPath(path: string): string | undefined {
  const qualifier = androidFolder(path)?.[1];
  if (qualifier) return parseLanguageCode(qualifier.replace(/^b\+/, "").replace(/\+|-r/g, "-"));
  return MONOLINGUAL.test(extname(path)) ? findMention(path)?.tag : undefined;
}

/** Whether a path marks a file as one of a program's messages, rather than its data or settings. */
export function isLocalePath(path: string): boolean {
  const inLocaleFolder = dirname(path)
    .split(sep)
    .slice(-2)
    .some((name) => LOCALE_FOLDER.test(name));
  const byKind = ONLY_FOR_LOCALES.test(extname(path)) || androidFolder(path) !== null;
  return byKind || inLocaleFolder || languageOfPath(path) !== undefined;
}

function spell(target: string, path: string, written = ""): string {
  const byConvention = /\.(properties|arb|pot?)$/.test(path) || path.split(sep).includes("_locales");
  const underscores = written.includes("_") || (byConvention && !written.includes("-"));
  return underscores ? target.replaceAll("-", "_") : target;
}

function outputPath(path: string, target: string): string | undefined {
  const extension = extname(path);
  const folder = dirname(path);
  if (androidFolder(path)) return join(dirname(folder), `values-${androidQualifier(target)}`, basename(path));
  if (appleFolder(path)) return join(dirname(folder), `${appleCode(target)}.lproj`, basename(path));
  if (!MONOLINGUAL.test(extension) && !BILINGUAL.test(extension)) return undefined;
  const mention = findMention(path);
  if (mention) {
    const code = spell(target, path, path.slice(mention.start, mention.end));
    return (path.slice(0, mention.start) + code + path.slice(mention.end)).replace(/\.pot$/, ".po");
  }
  const stem = path.slice(0, -extension.length);
  if (extension === ".pot") return join(folder, `${spell(target, path)}.po`);
  if (extension === ".properties") return `${stem}_${spell(target, path)}${extension}`;
  return /^\.(resx|xlf|xliff)$/.test(extension) ? `${stem}.${target}${extension}` : undefined;
}

/** Where the format's own convention puts a translation. Never the input itself. */
export function localeOutputPath(path: string, target: string): string | undefined {
  const output = outputPath(path, target);
  return output === path ? undefined : output;
}

/** `app_en.ts` and `app.ts` give `app_de.ts`. Only its content tells a Qt file from TypeScript. */
export function qtOutputPath(path: string, target: string): string {
  const stem = path.slice(0, -".ts".length);
  const code = target.replaceAll("-", "_");
  const mention = mentionInName(`${stem}.po`);
  return mention ? `${stem.slice(0, mention.start)}${code}.ts` : `${stem}_${code}.ts`;
}

/** The language that a PO file is to be filled in: by its folder or name, else by its header. */
export function inPlaceTarget(path: string, bytes: Uint8Array): string | undefined {
  if (extname(path) !== ".po") return undefined;
  const head = Buffer.from(bytes.subarray(0, 32_768)).toString("latin1").replaceAll("\0", "");
  return findMention(path)?.tag ?? parseLanguageCode(/"Language: *([\w-]+)/.exec(head)?.[1] ?? "");
}

/** The folder that the languages of a target share: above `fr/` or `values-fr/`, else the file's own. */
export function folderOfLanguages(output: string, target: string): string {
  if (androidFolder(output) || appleFolder(output)) return dirname(dirname(output));
  const mention = findMention(output);
  const inOwnFolder = mention?.inFolder && isSameLanguage(mention.tag, target);
  return dirname(inOwnFolder ? output.slice(0, mention.end) : output);
}
