import { remembering } from "@isoglot/model";

/** Scripts that put no spaces between words, or join particles to them, are matched letter by letter. */
export const UNSPACED = String.raw`\p{sc=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const WORD = new RegExp(
  `(?=[\\p{L}\\p{M}])[${UNSPACED}]|(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}])+(?:\\+\\+|#)?`,
  "gu",
);

const ARTICLE =
  /^(?:(?:the|an?|der|die|das|eine?|les?|la|une?|el|los|las|una|il|lo|gli|os?|as|uma?|het|een)\s+|l['’])(?=\S)/i;

export function withoutArticle(term: string): string {
  // In "Los Angeles" and "The Hague" it is part of the name.
  return /^\p{Lu}\S*\s+\p{Lu}/u.test(term) && !/^(der|die|das|eine?)\s/i.test(term)
    ? term
    : term.replace(ARTICLE, "");
}

export function wordsOf(text: string): string[] {
  return text.normalize("NFKC").match(WORD) ?? [];
}

/** In characters, of different words. A document has a few thousand words. */
const MOST_REMEMBERED = 400_000;

/** For what is worked out from a word alone, since most words come again. */
export const perWord = <Result>(workOut: (word: string) => Result) =>
  remembering(MOST_REMEMBERED, (word: string) => word, workOut);

/** One form for a word and its plural. A two-letter abbreviation keeps its case: "IT" is not "it". */
export const stemOf = perWord((word) => {
  if (/^\p{Lu}{2}s?$/u.test(word)) return word.slice(0, 2);
  const small = word.toLowerCase().replace(/^ال(?=...)/u, "");
  if (small.length <= 3) return small;
  if (/^\p{sc=Cyrillic}+$/u.test(small))
    return small.replace(/(?<=...)(ами|ями|ов|ей|ах|ом|[аяыиеуюоьй])$/u, "");
  return small
    .replace(/(?<=..)ies$/, "y")
    .replace(/(?<=..[^s])s$|(?<=au)x$/, "")
    .replace(/(?<=...)e$/, "")
    .replace(/ión$/, "ion");
});

export const stemsOf = (text: string) => wordsOf(text).map(stemOf);
