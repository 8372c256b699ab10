import { compoundsIn } from "@isoglot/text";

/** English words that nearly always keep their hyphen as the first or the last part of a compound. */
const OPENS_COMPOUND =
  /^(?:worst|best|well|ill|self|high|low|long|short|real|full|half|cross|open|large|small|third|first|second|two|three|four|five|six|twenty|thirty|forty|fifty|so|non|e)$/;
const CLOSES_COMPOUND =
  /^(?:based|case|term|level|scale|free|specific|related|oriented|driven|friendly|known|owned|made|defined|called|purpose|quality|effective|sized|year|day|old|class|party|making)$/;
/** With these, a word that opens compounds is just the start of a longer word: "high-er", "so-cial". */
const SUFFIX = /^(?:e[drs]|est|ly|ing|ness|ish|ity|i[sz]e\p{L}*|ary|age|en\p{L}*|ment|ful|less)$/u;
/** In letters. Shorter parts are syllables as often as they are words. */
const SHORTEST_PART = 4;

/**
 * The words of a page that have a hyphen of their own, in lower case: those that it writes so in the middle
 * of a line, and those cut at a line's end whose parts are words. Takes its lines in the order of reading.
 */
export function findCompounds(lines: readonly string[]): Set<string> {
  const compounds = compoundsIn(lines);
  const cuts = lines.flatMap((line, index) => {
    const stem = line.endsWith("-") ? /(\p{L}+)-$/u.exec(line)?.[1] : undefined;
    const ending = stem && /^\p{Ll}+/u.exec(lines[index + 1] ?? "")?.[0];
    return stem && ending ? [{ stem, ending }] : [];
  });
  if (cuts.length === 0) return compounds;
  const words = new Set(
    lines
      .join("\n")
      .replace(/\p{L}+-\n\p{L}+/gu, " ")
      .toLowerCase()
      .match(/\p{L}+/gu),
  );
  const isWord = (part: string) => part.length >= SHORTEST_PART && words.has(part);
  for (const { stem, ending } of cuts) {
    const first = stem.toLowerCase();
    if (words.has(first + ending) || SUFFIX.test(ending)) continue;
    const opens =
      OPENS_COMPOUND.test(first) &&
      (first.length >= SHORTEST_PART || words.has(ending) || CLOSES_COMPOUND.test(ending));
    const closes = CLOSES_COMPOUND.test(ending) && first.length >= SHORTEST_PART;
    // German writes its nouns together, however many words they are made of.
    if (opens || closes || (first === stem && isWord(first) && isWord(ending)))
      compounds.add(`${first}-${ending}`);
  }
  return compounds;
}
