import { listLanguages } from "@isoglot/model";

/** A German team heads its columns "Englisch" and "Deutsch". */
const LANGUAGES_OF_HEADERS = ["de", "fr", "es", "it", "pt", "nl", "pl", "sv", "ru", "ja", "zh", "ko"];

const keyOf = (name: string) =>
  name
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f\s]/g, "");

let tags: Map<string, string> | undefined;

function collectNames(): Map<string, string> {
  const languages = listLanguages();
  const names = LANGUAGES_OF_HEADERS.flatMap((locale) => {
    const inLocale = new Intl.DisplayNames([locale], { type: "language", fallback: "none" });
    return languages.map(({ tag }): [string, string] => [keyOf(inLocale.of(tag) ?? tag), tag]);
  });
  const own = languages.map(({ tag, nativeName }): [string, string] => [keyOf(nativeName), tag]);
  return new Map([
    ...names,
    ...own,
    ["简体中文", "zh-Hans"],
    ["繁體中文", "zh-Hant"],
    ["繁体中文", "zh-Hant"],
  ]);
}

/** The language with this name, in itself or in one of the commoner others. */
export function languageNamed(name: string): string | undefined {
  tags ??= collectNames();
  return tags.get(keyOf(name));
}
