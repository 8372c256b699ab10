import { describeLanguage, once, parseLanguageCode, stripTags } from "@isoglot/model";
import { WEB_ADDRESS } from "../addresses.js";
import { areMostlyEnglish, bytesOf } from "./plain-english.js";

export interface Detection {
  language: string;
  /** ISO 15924. */
  script: string;
  /** From 0 to 1. */
  confidence: number;
  reliable: boolean;
}

/** Common characters that only one of the two Chinese scripts has, in pairs. */
const SIMPLIFIED =
  "这个们为国说时来对会发学过还没开关见长门问间东车书实现点经动样体语话认请让边进电机应无与业务产种从当网络设数据档软选择统爱万买卖欢谢气习汉译级结给总报资传区华头号处";
const TRADITIONAL =
  "這個們為國說時來對會發學過還沒開關見長門問間東車書實現點經動樣體語話認請讓邊進電機應無與業務產種從當網絡設數據檔軟選擇統愛萬買賣歡謝氣習漢譯級結給總報資傳區華頭號處";

/**
 * The quick model loads in half the time and memory, and is as good on whole sentences. Real text scores
 * above `leastScore` in its own language; gibberish, and a language that the model lacks, below.
 */
const QUICK: Model = { load: once(() => import("eld/extrasmall")), leastScore: 0.62 };
const CAREFUL: Model = { load: once(() => import("eld/medium")), leastScore: 0.66 };

interface Model {
  load(): Promise<typeof import("eld/medium")>;
  leastScore: number;
}

/** A document with this much text is left to the quick model. */
const PLENTY_OF_TEXT = 300;
/** One with this much is too, where that model is this confident. */
const [A_SENTENCE_OR_TWO, BEYOND_DOUBT] = [100, 0.85];

/** In letters. Below this a text is a phrase, which the detector easily gives to another language. */
const PHRASE = 25;
/** In letters. Below this a text is a word or two, which it may not know in their own language at all. */
const FEW_WORDS = 10;
/** What a phrase in a language usually scores at least. */
const CONVINCING_SCORE = 0.78;
/** How far ahead another language must be to beat one that is expected: English, or the last that was used. */
const HEAD_START = 0.125;
/** Of two languages that score closer than this, either may be meant. */
const NEAR_TIE = 0.03;

/** The shorter a text, the further the best language must lead before it is believed. */
function leadNeeded(letters: number): number {
  if (letters < FEW_WORDS) return 0.15;
  if (letters < PHRASE) return 0.095;
  return letters < 80 ? 0.03 : 0.008;
}

/** Addresses, placeholders and markup look English in any language. */
const NOT_LANGUAGE = new RegExp(
  String.raw`${WEB_ADDRESS}|@[\w.-]+|\{[^{}\s]*\}|<[^<>]*>|\x60[^\x60]*\x60`,
  "g",
);

const bare = (text: string) => stripTags(text, " ").replace(NOT_LANGUAGE, " ");

const countLetters = (text: string) => text.match(/\p{L}/gu)?.length ?? 0;

const tags = new Map<string, string>();

function tagOf(code: string): string {
  if (!tags.has(code)) tags.set(code, parseLanguageCode(code) ?? code);
  return tags.get(code) ?? code;
}

async function scoresOf(text: string, model: Model): Promise<[string, number][]> {
  const { eld } = await model.load();
  return Object.entries(eld.detect(text).getScores()).map(([code, score]) => [tagOf(code), score]);
}

function chineseTag(text: string): string {
  const count = (characters: string) =>
    [...text].filter((character) => characters.includes(character)).length;
  const lead = count(TRADITIONAL) - count(SIMPLIFIED);
  return lead > 0 ? "zh-Hant" : lead < 0 ? "zh-Hans" : "zh";
}

async function detectWith(model: Model, source: string): Promise<Detection | undefined> {
  const text = bare(source);
  const scores = await scoresOf(text, model);
  const [best, second] = scores;
  if (!best) return undefined;
  const [code, score] = best;
  const language = code === "zh" ? chineseTag(text) : code;
  const letters = countLetters(text);
  // Many languages borrow English phrases, and the model has learnt them as theirs.
  const english = letters < PHRASE && code !== "en" ? scores.find(([other]) => other === "en") : undefined;
  const lead = Math.min(
    (score - (second?.[1] ?? 0)) / leadNeeded(letters),
    english ? (score - english[1]) / HEAD_START : Number.POSITIVE_INFINITY,
  );
  const reliable = score >= model.leastScore && lead >= 1;
  // One half is where a guess becomes reliable.
  const certainty = lead / (lead + 1);
  const confidence = Number((reliable ? certainty : Math.min(certainty, 0.49) * score).toFixed(2));
  const isCyrillicSerbian = language === "sr" && /\p{sc=Cyrillic}/u.test(text);
  const script = language === "sr" && !isCyrillicSerbian ? "Latn" : describeLanguage(language).script;
  return { language, script, confidence, reliable };
}

/** The likeliest language of a text, found offline. Only a `reliable` one should be acted on. */
export function detectLanguage(text: string): Promise<Detection | undefined> {
  return detectWith(CAREFUL, text);
}

function sampleOf(texts: readonly string[]): string[] {
  const step = Math.max(1, Math.floor(texts.length / 200));
  return texts.filter((_, index) => index % step === 0).map((text) => text.slice(0, 600));
}

/** Counting stops once the rest cannot change the winner. */
async function vote(
  model: Model,
  passages: readonly string[],
  leastConfidence = 0,
): Promise<string | undefined> {
  const votes = new Map<string, number>();
  const ranked = () => [...votes].sort((a, b) => b[1] - a[1]);
  let uncounted = bytesOf(passages);
  for (const passage of passages) {
    const [first, second] = ranked();
    if ((first?.[1] ?? 0) > (second?.[1] ?? 0) + uncounted) break;
    uncounted -= Buffer.byteLength(passage);
    const detection = await detectWith(model, passage);
    if (!detection?.reliable) continue;
    if (detection.confidence < leastConfidence) return undefined;
    const { base } = describeLanguage(detection.language);
    votes.set(base, (votes.get(base) ?? 0) + Buffer.byteLength(passage));
  }
  return ranked()[0]?.[0];
}

/** The language of most of a document, judged on texts from all through it; nothing where it is unclear. */
export async function detectDocumentLanguage(texts: readonly string[]): Promise<string | undefined> {
  const sample = sampleOf(texts);
  // Labels and cells say little one by one, so neighbours are judged together.
  const passages: string[] = [];
  for (const text of sample) {
    const joins = (passages.at(-1)?.length ?? Number.POSITIVE_INFINITY) < 120;
    passages.push(joins ? `${passages.pop()} ${text}` : text);
  }
  if (areMostlyEnglish(passages.map(bare))) return "en";
  const { length } = passages.join("");
  const quick =
    length >= A_SENTENCE_OR_TWO
      ? await vote(QUICK, passages, length < PLENTY_OF_TEXT ? BEYOND_DOUBT : 0)
      : undefined;
  const winner = quick ?? (await vote(CAREFUL, passages));
  return winner === "zh" ? chineseTag(sample.join("")) : winner;
}

export interface Guess {
  language: string;
  /** The text reads well as this language, and as no other of those on offer. */
  isClear: boolean;
  /** The text is a phrase that might be in this language, whatever it was detected as. */
  isPossiblePhrase: boolean;
}

/** Which of a few languages some texts are in. The one last used, and then English, must be clearly beaten. */
export async function guessAmong(
  languages: readonly [string, ...string[]],
  texts: readonly string[],
  lastUsed?: string,
): Promise<Guess> {
  const text = sampleOf(texts).map(bare).join(" ");
  const scores = new Map(await scoresOf(text, CAREFUL));
  const baseOf = (language: string) => describeLanguage(language).base;
  const expected = [lastUsed, "en"].flatMap(
    (wanted) => languages.find((language) => wanted && baseOf(language) === baseOf(wanted)) ?? [],
  );
  const scoreOf = (language: string) => scores.get(baseOf(language)) ?? 0;
  // Between the two that are expected, the text itself has most of the say.
  const rankOf = (language: string) =>
    scoreOf(language) +
    (expected.includes(language) ? HEAD_START - expected.indexOf(language) * 2 * NEAR_TIE : 0);
  const [best] = languages.toSorted((a, b) => rankOf(b) - rankOf(a));
  const language = best && rankOf(best) >= CAREFUL.leastScore ? best : (expected[0] ?? languages[0]);

  const letters = countLetters(text);
  // The model learnt Filipino from texts that are half English, so its lead says nothing against English.
  const [, top = 0] = [...scores].find(([code]) => code !== "fil" || baseOf(language) !== "en") ?? [];
  const isWithin = (margin: number) => scoreOf(language) > 0 && top - scoreOf(language) < margin;
  const saysNothing = letters < FEW_WORDS && top < CONVINCING_SCORE && /^\p{ASCII}*$/u.test(text);
  const hasRival = languages.some(
    (other) => baseOf(other) !== baseOf(language) && scoreOf(other) > scoreOf(language) - NEAR_TIE,
  );
  return {
    language,
    isClear: !hasRival && (isWithin(NEAR_TIE) || (saysNothing && expected.includes(language))),
    isPossiblePhrase: letters < PHRASE && isWithin(HEAD_START),
  };
}

/** Loads the model that `findOtherLanguage` needs, for a caller that has time now. */
export const prepareToFindLanguages = (): Promise<unknown> => QUICK.load();

/**
 * The language that a translation is clearly in, where that is not its target. A language that the model
 * lacks passes for its neighbour, so there only English and the source language are believed.
 */
export async function findOtherLanguage(
  text: string,
  to: string,
  from?: string,
): Promise<string | undefined> {
  const scores = await scoresOf(text, QUICK);
  const [language, score = 0] = scores[0] ?? [];
  const { base } = describeLanguage(to);
  const own = scores.find(([code]) => code === (base === "nb" ? "no" : base))?.[1];
  if (!language || score < QUICK.leastScore || score - (own ?? 0) < 0.1) return undefined;
  const isUsualSlip = language === "en" || (from !== undefined && language === describeLanguage(from).base);
  return own !== undefined || isUsualSlip ? language : undefined;
}
