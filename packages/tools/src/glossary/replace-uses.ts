import type { Slot, Translations, Warning } from "@isoglot/model";
import type { Session } from "@isoglot/pipeline";
import { renderDocument } from "@isoglot/pipeline";
import { indexTexts, spliceBytes } from "@isoglot/renderers/splice";
import { protect, restore } from "@isoglot/text";
import { type CheckedFile, type Passage, readPassages } from "../quality/passages.js";
import { type Use, withoutTags } from "./find-uses.js";
import { findAmong, type VariantMatch } from "./variants.js";

export interface Replaced {
  bytes: Uint8Array;
  /** The uses that are gone. */
  fixed: Use[];
  warnings: Warning[];
}

function replaceIn(text: string, matches: readonly VariantMatch[]): string {
  return matches.reduceRight(
    (result, { start, end, replacement }) =>
      replacement === undefined ? result : result.slice(0, start) + replacement + result.slice(end),
    text,
  );
}

/** What each passage is to read, where it changes. The forms of a plural change together. */
function expectedTexts({ passages }: CheckedFile, uses: readonly Use[]): Map<Passage, string> {
  const keyOf = (passage: Passage) => passage.origin?.start ?? passage;
  const grouped = new Map<number | Passage, Use[]>();
  for (const use of uses) grouped.set(keyOf(use.passage), [...(grouped.get(keyOf(use.passage)) ?? []), use]);
  const texts = new Map<Passage, string>();
  for (const passage of passages) {
    const variants = new Set(grouped.get(keyOf(passage))?.map(({ variant }) => variant));
    if (variants.size > 0)
      texts.set(passage, replaceIn(passage.text, findAmong([...variants], withoutTags(passage.text))));
  }
  return texts;
}

function asTranslations(texts: ReadonlyMap<Passage, string>): Translations {
  const translations: Translations = {};
  for (const [{ segment }, text] of texts) {
    if (segment)
      translations[segment.id] = { text: restore(protect(segment.text), text), origin: "existing" };
  }
  return translations;
}

/**
 * Replaces the words where they stand, so that nothing else in the file moves; a heading that links
 * lead to keeps its anchor. Nothing comes back unless the file then reads as it should: a quote or a
 * colon in the new term may have been taken for syntax.
 */
async function spliceUses(session: Session, file: CheckedFile, uses: Use[], language: string) {
  if (!file.origins) return undefined;
  const { layout, text } = file.origins;
  const expected = expectedTexts(file, uses);
  const edits = uses.flatMap(({ inFile, replacement = "" }): Slot[] =>
    inFile ? [{ kind: "fixed", text: replacement, ...inFile }] : [],
  );
  const linked = layout.slots.filter(
    (slot) => slot.kind === "anchor" && slot.ids.some((id) => text.includes(`#${id}`)),
  );
  const texts = indexTexts(file.document.segments, asTranslations(expected));
  const slots = [...edits, ...linked];
  const spliced = spliceBytes(file.source.bytes, { ...layout, slots }, texts, {
    from: language,
    target: language,
  });
  const after = await readPassages(session, file.path, spliced.bytes, { language: file.language }).catch(
    () => undefined,
  );
  const bare = (tagged = "") => tagged.replace(/(<x\d+\/>|<g\d+><\/g\d+>)+$|\s/g, "");
  const readsRight = (passage: Passage, index: number) =>
    bare(after?.passages[index]?.text) === bare(expected.get(passage) ?? passage.text);
  return after?.passages.length === file.passages.length && file.passages.every(readsRight)
    ? spliced
    : undefined;
}

/** Isoglot reads a bare apostrophe in these, but Android's compiler and Java's MessageFormat do not. */
const ESCAPES_APOSTROPHES = /android|java-properties/;

/** Pictures, pages and sound cannot be written again with other words and nothing else changed. */
export function canReplace(
  { document: { mime, layout } }: CheckedFile,
  { replacement, inFile }: Use,
): boolean {
  if (replacement === undefined || (replacement.includes("'") && ESCAPES_APOSTROPHES.test(mime)))
    return false;
  return layout.kind === "package" || inFile !== undefined;
}

/** Nothing, where none of the uses could be replaced. */
export async function replaceUses(
  session: Session,
  file: CheckedFile,
  uses: Use[],
  language = "en",
): Promise<Replaced | undefined> {
  if (uses.length === 0) return undefined;
  if (!file.origins) {
    const translations = asTranslations(expectedTexts(file, uses));
    const document = { ...file.document, from: language };
    return {
      ...(await renderDocument(session, file.source, document, { to: language, translations })),
      fixed: uses,
    };
  }
  const whole = await spliceUses(session, file, uses, language);
  if (whole) return { ...whole, fixed: uses };
  // One term must not hold up the others.
  const safe: Use[] = [];
  for (const variant of new Set(uses.map((use) => use.variant))) {
    const own = uses.filter((use) => use.variant === variant);
    if (await spliceUses(session, file, own, language)) safe.push(...own);
  }
  const part = safe.length > 0 ? await spliceUses(session, file, safe, language) : undefined;
  return part && { ...part, fixed: safe };
}
