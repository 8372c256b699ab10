import { IDEOGRAPHIC } from "@isoglot/text";
import type { PageLine } from "./page.js";

/** A footnote's number may follow the full stop. */
const SENTENCE_END = /[.!?:;。！？：；؟।] ?["'”’)\]»」』）]*\s*\d*$/u;
/** Abbreviations and initials after which a sentence goes on. */
const FALSE_END = /(?:^|[\s(])(?:\p{Lu}|e\.g|i\.e|z\.\s?B|cf|vs|Mrs?|Ms|Dr|Prof|St|No|Nr|Fig|Art|bzw|ca)\.$/u;
const STARTS_LOWER = /^[("“‘'„«¿¡]*\p{Ll}/u;
const STARTS_CASELESS = /^[(（「『“]*\p{Lo}/u;
/** Addresses and names such as "iPhone" are in lower case wherever they stand. */
const ALWAYS_LOWER = /^(?:\S+@\S+|https?:|www\.|\p{Ll}\p{Lu})/u;
/** A hyphen, a comma, or a word as short as articles and prepositions are. Many English nouns have three letters. */
const UNFINISHED = /\p{L}[-/]$|[,，、،&–—(]$|\s(?![a-z]{3}$)\p{Ll}{1,3}$/u;
/** Longer words that lead to another, in widely used languages. */
const LINKS = new Set(
  `the and for but nor are was not its his her our any all can may has had per via who new with from that than into
  und der die das den dem des ein mit von auf aus bei bis vor als wie zur zum vom ist oder eine einem einen einer eines
  les une aux par sur qui que est ses son dans pour avec los las del una por con sus para che nel dei dal gli uma com dos
  nos nas van het een met aan och att som til med ett det dla nad pod pro ale jak bir ile dan
  OF THE AND FOR WITH Of The And For With`.split(/\s+/),
);
export const WORD = /\p{L}\p{M}*\p{L}|[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/u;
const SIGN_MARKER = /^(?:[•◦▪■□●○◆►▶・※☐☑☒]|[-–—*+>†‡]+(?=\s)|\*+(?=\p{L})|[%§·»›~=](?=\s\p{Lu}))/u;
const NUMBER_MARKER =
  /^(?:[([（]?(?:\d{1,3}|[a-zA-Z]|[ivx]{2,4}|[IVX]{2,4})[.)\]](?=[\s\p{Lo}「『])|\d{1,2}(?:\.\d{1,2})+\.?(?=\s\p{Lu})|[(（]?[\d一二三四五六七八九十]{1,3}[、）)．]|[①-⑳]|第[\d一二三四五六七八九十百]+[条章节節])/u;
/** "Name: …", "NW = …": the opening of a line in a form or a key. */
const KEY = /^[\p{Lu}\p{Lo}][\p{L}\p{N} ./-]{0,30}?(: |：| = )/u;
const OPEN_BRACKET = /[(（「『“][^)）」』”]*$/u;
const CLOSES_BRACKET = /^[^(（「『“]*[)）」』”]/u;
/** A Japanese particle before a word: it belongs to what came before. */
const STARTS_WITH_PARTICLE = /^(?:を|[がにでとのはへも][\p{sc=Han}\p{sc=Katakana}])/u;
const SCRIPTS = ["Latin", "Cyrillic", "Greek", "Arabic", "Hebrew", "Devanagari", "Thai", "Hangul"]
  .map((script) => new RegExp(`\\p{sc=${script}}`, "u"))
  .concat(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u);
/** A stop, and the first words of another sentence. */
const SENTENCE_BEGUN = /\p{Ll}{2}[.!?]["”’)]* +(\p{Lu}[^.!?]*\p{Ll})$/u;
const INDEX_ENTRY = /, \d{1,4}([–-]\d+)?$/;
/** The last line of an address: "4020 Linz", "D-10115 Berlin", "Springfield, IL 62704", "Leeds LS1 4AP". */
const POST_TOWN =
  /^(?:[A-Z]{1,2}-)?\d{4,5}(?: [A-Z]{2})?(?: \p{Lu}[\p{L}./-]*\p{L}){1,3}$|^(?:\p{Lu}[\p{L}.]*,? ){1,4}(?:[A-Z]{2} +\d{5}(?:-\d{4})?|[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2})$/u;
/** "Harbour Road 3", "12 Main Street, Suite 4". */
const STREET = /^\p{Lu}[\p{L}., -]{3,35} \d{1,4} ?[a-z]?(?:[/-]\d+)*$|^\d{1,5},? [\p{L}\d.,# -]{5,40}$/u;

export const hasWords = (line: PageLine) => !(line.wordless ?? !WORD.test(line.text));
export const isFigure = (line: PageLine) => !hasWords(line) && /\d/.test(line.text);
export const endsSentence = (text: string) => SENTENCE_END.test(text) && !FALSE_END.test(text);
/** It ends one sentence, and begins another that it does not end. */
export function stopsInSentence(text: string): boolean {
  const rest = SENTENCE_BEGUN.exec(text)?.[1];
  return rest !== undefined && endsSentence(text.slice(0, -rest.length).trimEnd());
}
export const isUnfinished = (text: string) =>
  UNFINISHED.test(text) || (text.includes(" ") && LINKS.has(text.slice(text.lastIndexOf(" ") + 1)));
export const startsLower = (text: string) => STARTS_LOWER.test(text) && !ALWAYS_LOWER.test(text);
/** A word as short as articles and prepositions are. */
export const opensWithLink = (text: string) => /^\p{Ll}{1,3} /u.test(text);
export const opensWithAddress = (text: string) => /^(?:https?:|www\.|doi:)/u.test(text);
export const startsCaseless = (text: string) => STARTS_CASELESS.test(text);
export const isInCapitals = (text: string) => /\p{Lu}/u.test(text) && !/[\p{Ll}\p{Lo}]/u.test(text);
/** Every word but the short ones opens with a capital, as in a name. */
export const isInTitleCase = (text: string) => /^\p{Lu}/u.test(text) && !/(?:^|\s)\p{Ll}{4}/u.test(text);
export const isIndexEntry = (text: string) => INDEX_ENTRY.test(text);
export const isStreetAndTown = (street: string, town: string) => POST_TOWN.test(town) && STREET.test(street);
export const keySignOf = (text: string) => KEY.exec(text)?.[1];
/** Whether two texts are in different scripts, with no word of one in the other. */
export function differInScript(a: string, b: string): boolean {
  const [first, second] = [a, b].map((text) => SCRIPTS.filter((script) => script.test(text)));
  return Boolean(first?.length && second?.length && !first.some((script) => second.includes(script)));
}
/** A caption or a notice in capitals, whose only stop is at its end. */
export function isSentenceInCapitals(lines: readonly PageLine[]): boolean {
  const last = lines.findIndex(({ text }) => endsSentence(text));
  return last === lines.length - 1 && lines.every(({ text }) => isInCapitals(text) && !/\d/.test(text));
}
/** Two ideographs count as a word. */
export const countWords = (text: string) =>
  IDEOGRAPHIC.test(text) ? Math.ceil(text.length / 2) : text.split(/\s+/).length;

/** The kind of bullet or number that a text opens with. The items of one list have the same. */
export function markerOf(text: string): string | undefined {
  const sign = SIGN_MARKER.exec(text)?.[0];
  if (sign) return sign.charAt(0);
  return NUMBER_MARKER.exec(text)?.[0]
    .replace(/[\d一二三四五六七八九十百①-⑳]+/g, "1")
    .replace(/[a-z]+/g, "a")
    .replace(/[A-Z]+/g, "A");
}

/** What the words on both sides say of the end of a line. */
export type Wording = "runs-on" | "ended" | "silent";

export function wordingOf(above: PageLine, line: PageLine): Wording {
  const isLower = startsLower(line.text) && !line.opensWithSymbol && !markerOf(line.text);
  if (endsSentence(above.text)) return isLower ? "silent" : "ended";
  if (above.endsWithSymbol && /\p{L}$/u.test(above.text)) return isLower ? "runs-on" : "silent";
  if (STARTS_WITH_PARTICLE.test(line.text) && IDEOGRAPHIC.test(above.text.slice(-1))) return "runs-on";
  const leadsToFormula = line.opensWithSymbol && /\s\p{Ll}+$/u.test(above.text);
  const isInBrackets =
    !markerOf(line.text) && OPEN_BRACKET.test(above.text) && CLOSES_BRACKET.test(line.text);
  return isLower || leadsToFormula || isInBrackets || isUnfinished(above.text) ? "runs-on" : "silent";
}

/** The surest sign that a sentence goes on: a small letter, or a script without capitals in mid-clause. */
export function plainlyRunsOn(above: PageLine, line: PageLine): boolean {
  if (endsSentence(above.text) || line.startsItem || markerOf(line.text)) return false;
  if (startsLower(line.text)) return !line.opensWithSymbol;
  return (
    startsCaseless(line.text) &&
    (/[，。、；،,.]/.test(above.text + line.text) || OPEN_BRACKET.test(above.text))
  );
}
