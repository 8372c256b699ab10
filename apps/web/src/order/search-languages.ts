import { describeLanguage, type Language, listLanguages, parseLanguageCode } from "@isoglot/model";

const COMMON = "en es fr de it pt-BR nl pl uk ru tr ar hi ja ko zh-Hans".split(" ");
const REGIONAL = "en-US en-GB es-419 fr-CA pt-BR pt-PT zh-Hans zh-Hant".split(" ");

const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

let everyLanguage: Language[] | undefined;

function allLanguages(): Language[] {
  everyLanguage ??= [...new Set([...listLanguages().map(({ tag }) => tag), ...REGIONAL])]
    .map(describeLanguage)
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
  return everyLanguage;
}

/** The lower, the better; nothing where it does not match. */
function rankOf({ tag, name, nativeName }: Language, wanted: string): number | undefined {
  const names = [plain(name), plain(nativeName)];
  if (plain(tag) === wanted || names.includes(wanted)) return 0;
  if (names.some((known) => known.startsWith(wanted))) return COMMON.includes(tag) ? 1 : 2;
  return names.some((known) => known.includes(wanted)) ? 3 : undefined;
}

/** By English name, own name or code, best first. With no search, those in use and the common ones lead. */
export function searchLanguages(search: string, inUse: readonly string[]): Language[] {
  const wanted = plain(search.trim());
  if (!wanted) {
    const tags = new Set([...inUse, ...COMMON, ...allLanguages().map(({ tag }) => tag)]);
    return [...tags].map(describeLanguage);
  }
  const found = allLanguages()
    .map((language) => ({ language, rank: rankOf(language, wanted) ?? Infinity }))
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map(({ language }) => language);
  // Any other tag is accepted too, such as de-CH.
  const typed = found.length === 0 ? parseLanguageCode(search.trim()) : undefined;
  return typed ? [describeLanguage(typed)] : found;
}
