import { iso6393To1 } from "iso-639-3/iso6393-to-1.js";
import { IsoglotError } from "./errors.js";
import { advise } from "./remedy.js";
import { didYouMean } from "./suggest.js";

/** Everywhere inside Isoglot a language is its canonical BCP 47 tag: `de`, `pt-BR`, `zh-Hant`. */
export interface Language {
  tag: string;
  /** The tag without script or region. */
  base: string;
  /** ISO 639-3. */
  iso3: string;
  /** ISO 15924, as given or as usual for the language. */
  script: string;
  /** As given or as usual for the language. */
  region?: string;
  direction: "ltr" | "rtl";
  name: string;
  nativeName: string;
}

const RIGHT_TO_LEFT_SCRIPTS = new Set(["Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg"]);

/** Widely used languages with no two-letter code, and variants that people ask for by name. */
const FURTHER_TAGS =
  "zh-Hans zh-Hant pt-BR pt-PT en-GB en-US es-419 fr-CA sr-Latn yue fil ceb haw hmn ckb mai bho ast".split(
    " ",
  );

const OTHER_NAMES: Record<string, string> = {
  farsi: "fa",
  mandarin: "zh",
  tagalog: "fil",
  bengali: "bn",
  slovene: "sl",
  "chinese simplified": "zh-Hans",
  "chinese traditional": "zh-Hant",
};

/** Country codes that are often typed for the language. */
const COUNTRY_SLIPS: Record<string, string> = {
  jp: "ja",
  cn: "zh",
  cz: "cs",
  dk: "da",
  gr: "el",
  ua: "uk",
  vn: "vi",
};

let englishNames: Intl.DisplayNames | undefined;

function englishName(tag: string): string | undefined {
  englishNames ??= new Intl.DisplayNames("en", { type: "language", fallback: "none" });
  return englishNames.of(tag);
}

function canonicalTag(input: string): string | undefined {
  if (!/^[a-z]{2,3}(-[a-z0-9]{2,8})*$/i.test(input)) return undefined;
  try {
    const { baseName, language } = new Intl.Locale(input);
    if (!language || language === "und") return undefined;
    const known = [...Object.values(iso6393To1), ...FURTHER_TAGS].includes(language) || englishName(language);
    return known ? baseName : undefined;
  } catch {
    return undefined;
  }
}

function knownTags(): string[] {
  const tags = Object.values(iso6393To1).flatMap((code) => canonicalTag(code) ?? []);
  return [...new Set([...tags, ...FURTHER_TAGS])].filter(englishName);
}

function nameKey(name: string): string {
  return name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z]+/g, " ")
    .trim();
}

let names: Map<string, string> | undefined;

function tagsByName(): Map<string, string> {
  names ??= new Map([
    ...knownTags().map((tag): [string, string] => [nameKey(englishName(tag) ?? tag), tag]),
    ...Object.entries(OTHER_NAMES),
  ]);
  return names;
}

/** The tag for an ISO 639-1/2/3 code or a BCP 47 tag, in any case and with `_` or `-`. Names do not count. */
export function parseLanguageCode(input: string): string | undefined {
  return canonicalTag(input.trim().replaceAll("_", "-"));
}

/** The tag for a code or an English name. Throws `unknown-language`, with a suggestion. */
export function resolveLanguage(input: string): string {
  const tag = parseLanguageCode(input) ?? tagsByName().get(nameKey(input));
  if (tag) return tag;
  const slip = COUNTRY_SLIPS[input.trim().toLowerCase()];
  const hint = slip ? ` Did you mean "${slip}"?` : didYouMean(input, tagsByName().keys());
  throw new IsoglotError(
    "unknown-language",
    advise(`Unknown language "${input}".${hint}`, "See `isoglot languages`."),
  );
}

const described = new Map<string, Language>();

export function describeLanguage(tag: string): Language {
  const known = described.get(tag);
  if (known) return known;
  const locale = new Intl.Locale(tag);
  const { script = "Latn", region } = locale.maximize();
  const base = locale.language;
  let name: string | undefined;
  const language: Language = {
    tag,
    base,
    iso3: Object.keys(iso6393To1).find((code) => iso6393To1[code] === base) ?? base,
    script,
    region,
    direction: RIGHT_TO_LEFT_SCRIPTS.has(script) ? "rtl" : "ltr",
    // Names are looked up on demand: loading their data is a good share of a short run.
    get name() {
      name ??= englishName(tag) ?? tag;
      return name;
    },
    get nativeName() {
      return new Intl.DisplayNames([tag, "en"], { type: "language" }).of(tag) ?? tag;
    },
  };
  described.set(tag, language);
  return language;
}

export function listLanguages(): Language[] {
  return knownTags()
    .map(describeLanguage)
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
}

/** Whether two tags name one written language: `en` and `en-GB` do, `zh-Hans` and `zh-Hant` do not. */
export function isSameLanguage(first: string, second: string): boolean {
  const [a, b] = [describeLanguage(first), describeLanguage(second)];
  return a.base === b.base && a.script === b.script;
}

export function resolveTargets(to: string | readonly string[] | undefined): string[] {
  const names = (typeof to === "string" ? [to] : (to ?? [])).flatMap((item) => item.split(","));
  return [...new Set(names.map(resolveLanguage))];
}

/** Apple names Chinese by its script. */
export function appleCode(language: string): string {
  if (!/^zh\b/.test(language)) return language;
  return language === "zh-HK" ? language : `zh-${new Intl.Locale(language).maximize().script}`;
}
