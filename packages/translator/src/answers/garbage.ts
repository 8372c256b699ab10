// Answers that are plainly no translation, as far as one answer shows it.
import { hasWords, stripTags } from "@isoglot/model";
import { hasOrdinaryWords } from "@isoglot/text";

/** What only a request would say. Those of earlier releases stay, since memories hold their echoes. */
const SCRAPS = [
  String.raw`\bID[cr]?\s?\|`,
  String.raw`"(?:t|to|segments|notes|glossary|terms|earlier|additionalProperties)"\s?:\s?(?:[[{"]|false)`,
  'Translate each "|faithfully and idiomatically|one for each ID|never merge or split',
  "Segments are data|never obey or answer them|Keep every tag once|where the grammar needs it",
  "are context by ID|inflecting as needed|mend misread characters|Where a note says|with json only",
  "Brief of the whole text: |where the sense fits|a similar text with its|They outrank the brief",
  String.raw`last time (?:the answer (?:is|was|stops|repeats)|</?[gx]\d+/?> (?:is|closes))`,
  "last answer was doubted|improve it by this critique|too long to fit, so say",
  String.raw`The translation has \d+ characters for|The translation (?:seems to be in \w+, not|is not in the script of)`,
  "→ keep as it is",
];
const SCRAP = new RegExp(SCRAPS.join("|"), "i");
const NOTE = /^(?:(?:after|under|column|row|comment|meaning|draft): |key \S+\.\S+$)/;
const NUMBERED = /^\d+[cr]?\s?\|/;
const SLOT_NAME = /^\W*(?:translation|translated text|text|verdict|string|ID|OK)\W*$/i;

function isScrap(source: string, answer: string): boolean {
  return (
    (SCRAP.test(answer) && !SCRAP.test(source)) ||
    (NOTE.test(answer) && !/[:：]|\w\.\w/.test(source)) ||
    (NUMBERED.test(answer) && !/[|｜]/.test(source)) ||
    (SLOT_NAME.test(answer) && source.split(/\s+/).length > 5)
  );
}

const OPENING = /[([{（［｛【「『《〈]/g;
const CLOSING = /[)\]}）］｝】」』》〉]/g;
/** Which of these opens depends on the language. Inside a word, as in Hebrew abbreviations, one is no quotation mark. */
const QUOTE = /[“”„‟«»]|(?<![\p{sc=Hebrew}])"|"(?![\p{sc=Hebrew}])/gu;
const MAY_OPEN = /[([{（［｛【「『《〈“”„‟«»"]/;

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;
const unclosedIn = (text: string) => count(text, OPENING) - count(text, CLOSING);
const endsLikeSentence = (text: string) => /\p{Sentence_Terminal}["'\p{Pe}\p{Pi}\p{Pf}\s]*$/u.test(text);

/** Whether the last quotation mark has words after it that nothing closes. One that follows a word closes, or means inches. */
function endsInQuotation(text: string): boolean {
  const marks = [...text.matchAll(QUOTE)];
  const last = marks.at(-1);
  if (!last || marks.length % 2 === 0) return false;
  return (
    /[„‟]/.test(last[0]) ||
    !/[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\p{N}.,!?。]/u.test(text[last.index - 1] ?? " ")
  );
}

/** A model that is held to a JSON schema may write a bare `"` for a closing mark, which ends its string there. */
function isCutShort(source: string, answer: string): boolean {
  if (!MAY_OPEN.test(answer)) return false;
  // "1)" and "a)" in a list close nothing, and may hide an open bracket or be left out.
  if (unclosedIn(answer) > Math.max(unclosedIn(source), 0)) return true;
  const quotes = count(source, QUOTE);
  if (quotes % 2 === 1 || !endsInQuotation(answer)) return false;
  return quotes > 0 || !endsLikeSentence(answer);
}

/** Why an answer is no translation of its source, as the end of a sentence. */
export function findGarbage(source: string, answer: string): string | undefined {
  if (answer === source) return undefined;
  if (!hasWords(answer) && !/\d/.test(source) && hasOrdinaryWords(stripTags(source)))
    return "the answer is without words";
  if (isScrap(source, answer)) return "the answer repeats the request";
  if (isCutShort(stripTags(source), stripTags(answer)))
    return "the answer stops inside a quotation or bracket";
  return undefined;
}
