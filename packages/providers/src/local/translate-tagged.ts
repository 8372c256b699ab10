// These models know no tags. A placeholder travels as a name that they copy, and a span is found again
// by translating its words alone and looking for the like in the whole sentence's translation.
import { type MarkedPiece, placeSpans } from "../place-spans.js";
import { bareText, cutSentences, type Unit } from "./cut-sentences.js";
import { findWords } from "./find-words.js";

/** By the text that was asked. */
type Answers = Map<string, string>;

export interface PlainEngine {
  canRead(text: string): boolean;
  /** A sentence that could not be translated has no entry. */
  translate(sentences: string[]): Promise<Answers>;
  /** What parts the target language's sentences. */
  sentenceGap: string;
}

/** Words for the model, and what lies around them. */
interface Phrase {
  before: Unit[];
  words: Unit[];
  after: Unit[];
}

const STAND_IN = /\bX(\d+)\b/g;
/** Chinese, Japanese and Thai put no space after a sentence, and their translations may need one. */
const UNSPACED_END = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}！？；：，]$/u;
const isLetter = (unit: Unit | undefined) => !unit?.isKept && /[\p{L}\p{N}]/u.test(unit?.text ?? "");

/** Spaces, bullets and the marks that touch either end stay outside; a placeholder that reads as a word goes in. */
function toPhrase(units: Unit[]): Phrase {
  const text = bareText(
    units.map((unit) => (unit.isKept && !unit.text.trim() ? { ...unit, text: " ", isKept: false } : unit)),
  );
  if (!/\p{L}/u.test(text)) return { before: units, words: [], after: [] };
  const start = /^(?:[\s•*–—-]|\uFFFC+(?=\p{L}| +\p{Lu}))*/u.exec(text)?.[0].length ?? 0;
  const end = text.search(/(?:(?<=[.!?。:])[\s\uFFFC]*|(?<=\p{L})\uFFFC*\s*|\s*)$/u);
  return { before: units.slice(0, start), words: units.slice(start, end), after: units.slice(end) };
}

/** Each kept piece is numbered by its place among `all`. */
function withStandIns(units: readonly Unit[], all = units): string {
  const kept = all.filter(({ isKept }) => isKept);
  const texts = units.map((unit, index) => {
    if (!unit.isKept) return unit.text;
    const gap = (neighbour: Unit | undefined) => (isLetter(neighbour) || neighbour?.isKept ? " " : "");
    return `${gap(units[index - 1])}X${kept.indexOf(unit) + 1}${gap(units[index + 1])}`;
  });
  return texts.join("").replace(/ {2,}/g, " ").trim();
}

/** A span that covers only some of a phrase's words. */
interface Part {
  id: number;
  alone: string;
  /** The whole phrase, with the span in brackets. */
  bracketed: string;
}

function spansOf(words: readonly Unit[]): { whole: number[]; parts: Part[] } {
  const ids = [...new Set(words.filter(isLetter).flatMap(({ spans }) => spans))];
  const whole = ids.filter((id) => words.every((unit) => !isLetter(unit) || unit.spans.includes(id)));
  const toPart = (id: number): Part => {
    const isInside = ({ spans }: Unit) => spans.includes(id);
    const [start, end] = [words.findIndex(isInside), words.findLastIndex(isInside) + 1];
    const inside = words.slice(start, end);
    const marked = words.toSpliced(start, end - start, { text: "[", spans: [] }, ...inside, {
      text: "]",
      spans: [],
    });
    return { id, alone: withStandIns(inside, words), bracketed: withStandIns(marked) };
  };
  return { whole, parts: ids.filter((id) => !whole.includes(id)).map(toPart) };
}

function questionsOf({ words }: Phrase): string[] {
  return words.length > 0 ? [withStandIns(words), ...spansOf(words).parts.map(({ alone }) => alone)] : [];
}

function findPart(
  answer: string,
  { alone, bracketed }: Part,
  answers: Answers,
): [number, number] | undefined {
  const inBrackets = /\[(.+?)\]/.exec(answers.get(bracketed) ?? "")?.[1];
  // Names and terms often stay as they are in a sentence, and not when they stand alone.
  return findWords(answer, [alone, answers.get(alone) ?? alone, inBrackets ?? alone]);
}

/** Words alone can come out in another sense than in their sentence. Brackets then show where they went. */
function furtherQuestionsOf({ words }: Phrase, answers: Answers): string[] {
  const answer = answers.get(withStandIns(words));
  const lost = answer ? spansOf(words).parts.filter((part) => !findPart(answer, part, answers)) : [];
  return lost.map(({ bracketed }) => bracketed);
}

async function ask(phrases: readonly Phrase[], engine: PlainEngine): Promise<Answers> {
  const answers = await engine.translate(phrases.flatMap(questionsOf));
  const further = await engine.translate(phrases.flatMap((phrase) => furtherQuestionsOf(phrase, answers)));
  return new Map([...answers, ...further]);
}

function markSpans(answer: string, words: readonly Unit[], answers: Answers): MarkedPiece[] {
  const { whole, parts } = spansOf(words);
  const pieces = answer.split("").map((text) => ({ text, spans: [...whole] }));
  for (const part of parts) {
    const [start, end] = findPart(answer, part, answers) ?? [0, 0];
    for (const { spans } of pieces.slice(start, end)) spans.push(part.id);
  }
  return pieces;
}

/** Nothing, where the answer is missing or does not hold each stand-in once. */
function restore({ before, words, after }: Phrase, answers: Answers): MarkedPiece[] | undefined {
  if (words.length === 0) return before;
  const answer = answers.get(withStandIns(words));
  if (!answer) return undefined;
  const kept = words.filter(({ isKept }) => isKept);
  const found = [...answer.matchAll(STAND_IN)];
  const isFoundOnce = (index: number) => found.filter((match) => Number(match[1]) === index + 1).length === 1;
  if (found.length !== kept.length || !kept.every((_, index) => isFoundOnce(index))) return undefined;
  const pieces = markSpans(answer, words, answers);
  for (const match of found.toReversed()) {
    const unit = kept[Number(match[1]) - 1];
    if (!unit) continue;
    // A space that was only there to set the stand-in off goes with it.
    const isAdded = (side: number, offset: number) => {
      const neighbour = words[words.indexOf(unit) + side];
      return (isLetter(neighbour) || neighbour?.isKept) && pieces[offset]?.text === " " ? 1 : 0;
    };
    const start = match.index - isAdded(-1, match.index - 1);
    const end = match.index + match[0].length + isAdded(1, match.index + match[0].length);
    pieces.splice(start, end - start, unit);
  }
  return [...before, ...pieces, ...after];
}

/** The stretches between a sentence's kept pieces, for when the model would not carry those. */
function splitAtKept(sentence: readonly Unit[]): Phrase[] {
  const stretches: Unit[][] = [[]];
  for (const unit of sentence) {
    if (unit.isKept) stretches.push([unit], []);
    else stretches.at(-1)?.push(unit);
  }
  return stretches.map(toPhrase);
}

/** Translates texts with inline tags. One that has a sentence with no translation gets none at all. */
export async function translateTagged(
  texts: readonly string[],
  engine: PlainEngine,
): Promise<(string | undefined)[]> {
  const segments = texts.map((text) => cutSentences(text, engine.canRead));
  const sentences = segments.flat();
  const answers = await ask(sentences.map(toPhrase), engine);
  const done = new Map(sentences.map((sentence) => [sentence, restore(toPhrase(sentence), answers)]));

  const failed = sentences.filter((sentence) => !done.get(sentence) && sentence.some(({ isKept }) => isKept));
  const partAnswers = await ask(failed.flatMap(splitAtKept), engine);
  for (const sentence of failed) {
    const parts = splitAtKept(sentence).map((phrase) => restore(phrase, partAnswers));
    if (parts.every((pieces) => pieces !== undefined)) done.set(sentence, parts.flat());
  }

  return texts.map((text, index) => {
    const pieces: MarkedPiece[] = [];
    let needsGap = false;
    for (const sentence of segments[index] ?? []) {
      const translated = done.get(sentence);
      if (!translated) return undefined;
      if (needsGap) pieces.push({ text: engine.sentenceGap, spans: [] });
      pieces.push(...translated);
      needsGap = UNSPACED_END.test(bareText(sentence));
    }
    return placeSpans(text, pieces);
  });
}
