// The words and phrases that recur in a text, found without a model. The model says which of them are terms, so a
// term is not missed for lying outside the sample.
import { perWord, stemOf, stemsOf, UNSPACED } from "../glossary/words.js";

export interface Candidate {
  /** Equal for its spellings and its plural. */
  id: string;
  text: string;
  stems: readonly string[];
  /** The words round its first use. */
  passage: string;
}

export const idOf = (term: string) => stemsOf(term).join(" ");

const MOST_WORDS = 3;
/** Characters on each side. */
const PASSAGE_REACH = 35;

/** In other languages the model has to pass over such words itself. */
const EVERYDAY = new Set(
  `about above across after again against also although always among another around back because been before being below
  best better between both came cannot come could does doesn doing done down during each either else enough even ever every
  from further gave give given goes going good have having here however including instead into itself just know last least
  less like made make many might more most much must near need never next none often once only other otherwise over please
  quite rather really same several shall should since some something still such take than that their them themselves then
  there therefore these they thing this those though through thus together under unless until upon used using usually very
  want well were what when where whether which while whose will with within without would your`.split(/\s+/),
);

/** English participles and adverbs, but not "speed" or "assembly". */
const NO_NOUN = /^[a-z]{2,}(?:[^e]ed|(?:[elst]|ng|ed)ly)$/;

const HAS_UNSPACED = new RegExp(`[${UNSPACED}]`, "u");
const WORD = /[\p{L}\p{M}\p{N}]+/gu;

let segmenter: Intl.Segmenter | undefined;

function* wordsIn(text: string): Generator<[word: string, start: number]> {
  if (!HAS_UNSPACED.test(text)) {
    for (const match of text.matchAll(WORD)) yield [match[0], match.index];
    return;
  }
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  for (const { segment, index, isWordLike } of segmenter.segment(text))
    if (isWordLike) yield [segment, index];
}

/** The stem of a word that could be a term, or part of one. */
const stemIfTelling = perWord((word) => {
  if (!/^\p{L}/u.test(word) || EVERYDAY.has(word.toLowerCase()) || NO_NOUN.test(word)) return undefined;
  if (HAS_UNSPACED.test(word))
    return word.length > 1 && !/^\p{scx=Hiragana}+$/u.test(word) ? word : undefined;
  return word.length > 3 || /^\p{Lu}{2,}$|^\p{Lo}{3}$/u.test(word) ? stemOf(word) : undefined;
});

/** A phrase, in a tree of the phrases that begin alike. */
interface Count {
  text: string;
  stems: string[];
  /** How many texts hold it, and the last that did. */
  texts: number;
  last: number;
  first: [text: number, start: number];
  isWanted: boolean;
  /** The phrase without its last word, and without its first. */
  head?: Count;
  tail?: Count;
  /** By the stem of the next word. */
  longer?: Map<string, Count>;
}

/** Gives the phrases that more than one text holds, in the order of their first use. */
function findRepeated(texts: readonly string[], wanted?: ReadonlySet<string>): Count[] {
  const counts: Count[] = [];
  const singles = new Map<string, Count>();
  for (const [index, text] of texts.entries()) {
    const isWanted = wanted?.has(text) ?? true;
    const note = (head: Count | undefined, stem: string, start: number, end: number): Count => {
      const phrase = text.slice(start, end);
      if (head) head.longer ??= new Map();
      const siblings = head?.longer ?? singles;
      let count = siblings.get(stem);
      if (!count) {
        const own = [...(head?.stems ?? []), stem];
        count = { text: phrase, stems: own, texts: 0, last: -1, first: [index, start], isWanted, head };
        siblings.set(stem, count);
        counts.push(count);
      }
      if (count.last !== index) count.texts++;
      count.last = index;
      count.isWanted ||= isWanted;
      // The singular is the shorter, and a capital that only opens a sentence is not the word's own.
      if (phrase.length < count.text.length || (phrase.length === count.text.length && phrase > count.text))
        count.text = phrase;
      return count;
    };
    /** The phrases that end with the last word, the longest first. */
    let open: { count?: Count; start: number }[] = [];
    let end = 0;
    for (const [word, start] of wordsIn(text)) {
      const stem = stemIfTelling(word);
      const follows = start === end || (start === end + 1 && " -".includes(text.charAt(end)));
      end = start + word.length;
      open = stem && follows ? open.slice(1 - MOST_WORDS) : [];
      if (!stem) continue;
      open.push({ start });
      let longer: Count | undefined;
      for (const phrase of open) {
        phrase.count = note(phrase.count, stem, phrase.start, end);
        if (longer) longer.tail = phrase.count;
        longer = phrase.count;
      }
    }
  }
  return counts.filter((count) => count.texts > 1 && count.isWanted);
}

function passageAt(text: string, start: number, length: number): string {
  const [from, to] = [Math.max(0, start - PASSAGE_REACH), start + length + PASSAGE_REACH];
  const before = from > 0 ? text.slice(from, start).replace(/^\S*\s/, "") : text.slice(0, start);
  const rest = text.slice(start, to);
  return before + (to < text.length ? rest.replace(/\s\S{0,25}$/, "") : rest);
}

/** Among more candidates than this, words in lower case that stand side by side only twice mostly do so by chance. */
const MANY = 200;
const isByChance = ({ text, stems, texts }: Count) =>
  stems.length > 1 && texts === 2 && /^\p{Ll}/u.test(text);

/**
 * The most telling first. With `wanted`, only those that one of these texts holds. `isPart` says that the texts
 * belong to something larger that has been read.
 */
export function findCandidates(
  texts: readonly string[],
  most: number,
  { wanted, isPart = false }: { wanted?: ReadonlySet<string>; isPart?: boolean } = {},
): Candidate[] {
  const repeated = findRepeated(texts, wanted);
  const recurring =
    isPart || repeated.length > MANY ? repeated.filter((count) => !isByChance(count)) : repeated;
  // Two words that only ever come inside the same three are no term of their own.
  const halves = new Set(
    recurring.flatMap(({ stems, texts, head, tail }) =>
      stems.length < MOST_WORDS ? [] : [head, tail].filter((half) => half?.texts === texts),
    ),
  );
  // Names and long words are likelier to be terms; words side by side are often so by chance.
  const weightOf = ({ text, stems, texts }: Count) =>
    (texts - (stems.length > 1 ? 1.5 : 0)) * Math.min(text.length, 12) * (/^\p{Lu}/u.test(text) ? 2 : 1);
  return recurring
    .flatMap((count) => (halves.has(count) ? [] : { count, weight: weightOf(count) }))
    .sort((a, b) => b.weight - a.weight)
    .slice(0, most)
    .map(({ count: { text, stems, first } }) => ({
      id: idOf(text),
      text,
      stems,
      passage: passageAt(texts[first[0]] ?? "", first[1], text.length),
    }));
}
