import { describeLanguage, type Language, parseLanguageCode } from "@isoglot/model";

type Named = Pick<Language, "tag" | "name" | "nativeName">;

const COMMON = "en es fr de it pt-BR nl pl uk ru tr ar hi ja ko zh-Hans".split(" ");
const REGIONAL = "en-US en-GB es-419 fr-CA pt-BR pt-PT zh-Hans zh-Hant".split(" ");

const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** The lower, the better; nothing where it does not match. */
function rankOf({ tag, name, nativeName }: Named, wanted: string): number | undefined {
  const names = [plain(name), plain(nativeName)];
  if (plain(tag) === wanted || names.includes(wanted)) return 0;
  if (names.some((known) => known.startsWith(wanted))) return COMMON.includes(tag) ? 1 : 2;
  return names.some((known) => known.includes(wanted)) ? 3 : undefined;
}

/** By English name, own name or code, best first. With no search, those in use and the common ones lead. */
export function searchLanguages(known: readonly Named[], search: string, inUse: readonly string[]): Named[] {
  const byTag = new Map(
    [...REGIONAL.map(describeLanguage), ...known].map((language) => [language.tag, language]),
  );
  const all = [...byTag.values()].sort((a, b) => a.name.localeCompare(b.name, "en"));
  const wanted = plain(search.trim());
  if (!wanted) {
    const tags = new Set([...inUse, ...COMMON, ...all.map(({ tag }) => tag)]);
    return [...tags].map((tag) => byTag.get(tag) ?? describeLanguage(tag));
  }
  const found = all
    .map((language) => ({ language, rank: rankOf(language, wanted) ?? Infinity }))
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map(({ language }) => language);
  // Any other tag is accepted too, such as de-CH.
  const typed = found.length === 0 ? parseLanguageCode(search.trim()) : undefined;
  return typed ? [describeLanguage(typed)] : found;
}
