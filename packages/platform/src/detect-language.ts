import { describeLanguage, parseLanguageCode, stripTags } from "@isoglot/model";
import { type ModelName, openLanguageModel } from "./language-model.js";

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
const QUICK: Model = { name: "extrasmall", leastScore: 0.62 };
const CAREFUL: Model = { name: "medium", leastScore: 0.66 };

interface Model {
  name: ModelName;
  leastScore: number;
}

/** A document with this much text is left to the quick model. */
const PLENTY_OF_TEXT = 1000;
const ENGLISH_LEAD = 0.1;

/** The shorter a text, the further the best language must lead before it is believed. */
function leadNeeded(letters: number): number {
  if (letters < 10) return 0.15;
  if (letters < 25) return 0.095;
  return letters < 80 ? 0.03 : 0.008;
}

/** Addresses, placeholders and markup look English in any language. */
const NOT_LANGUAGE = /:\/\/\S+|https?|@[\w.-]+|\{[^{}\s]*\}|<[^<>]*>|`[^`]*`/g;

const bare = (text: string) => stripTags(text, " ").replace(NOT_LANGUAGE, " ");

const tags = new Map<string, string>();

function tagOf(code: string): string {
  if (!tags.has(code)) tags.set(code, parseLanguageCode(code) ?? code);
  return tags.get(code) ?? code;
}

async function scoresOf(text: string, model: Model): Promise<[string, number][]> {
  const eld = await openLanguageModel(model.name);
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
  const [best, second] = await scoresOf(text, model);
  if (!best) return undefined;
  const [code, score] = best;
  const language = code === "zh" ? chineseTag(text) : code;
  const lead = (score - (second?.[1] ?? 0)) / leadNeeded(text.match(/\p{L}/gu)?.length ?? 0);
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

async function vote(model: Model, passages: readonly string[]): Promise<string | undefined> {
  const votes = new Map<string, number>();
  for (const passage of passages) {
    const detection = await detectWith(model, passage);
    if (!detection?.reliable) continue;
    const { base } = describeLanguage(detection.language);
    votes.set(base, (votes.get(base) ?? 0) + Buffer.byteLength(passage));
  }
  const [winner] = [...votes].sort((a, b) => b[1] - a[1])[0] ?? [];
  return winner;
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
  const isLong = passages.join("").length >= PLENTY_OF_TEXT;
  const winner = (isLong ? await vote(QUICK, passages) : undefined) ?? (await vote(CAREFUL, passages));
  return winner === "zh" ? chineseTag(sample.join("")) : winner;
}

/** Which of a few languages some texts are most like. English is the usual one, and must be clearly beaten. */
export async function likeliestOf(
  languages: readonly string[],
  texts: readonly string[],
): Promise<string | undefined> {
  const scores = await scoresOf(sampleOf(texts).map(bare).join(" "), CAREFUL);
  const rank = ([code, score]: [string, number]) => score + (code === "en" ? ENGLISH_LEAD : 0);
  const candidates = scores.filter(([code]) => languages.includes(code));
  const [best] = candidates.sort((a, b) => rank(b) - rank(a));
  return best && rank(best) >= CAREFUL.leastScore ? best[0] : undefined;
}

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
