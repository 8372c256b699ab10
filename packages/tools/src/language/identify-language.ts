import { describeLanguage, IsoglotError, type Language } from "@isoglot/model";
import { type Detection, detectDocumentLanguage, detectLanguage } from "@isoglot/text/language";
import { inBatches } from "./in-batches.js";

const PASSAGE_LENGTH = 300;
const MOST_PASSAGES = 100;

export interface Identification extends Detection, Pick<Language, "name" | "nativeName" | "direction"> {}

/** The main language of some texts, found offline. Passages in other languages lower the confidence. */
export async function identifyLanguage(texts: readonly string[]): Promise<Identification> {
  const passages = inBatches(texts, PASSAGE_LENGTH, (text) => text.length).map((batch) => batch.join(" "));
  const step = Math.ceil(passages.length / MOST_PASSAGES);
  const sample = passages.filter((_, index) => index % step === 0);
  const detections = (await Promise.all(sample.map(detectLanguage))).filter((found) => found !== undefined);
  const language = (await detectDocumentLanguage(passages)) ?? detections[0]?.language;
  if (!language) throw new IsoglotError("unsupported-language", "No language can be told from this text.");

  const { base, name, nativeName, direction, script } = describeLanguage(language);
  const agreeing = detections.filter((found) => describeLanguage(found.language).base === base);
  const mean = agreeing.reduce((sum, found) => sum + found.confidence, 0) / Math.max(detections.length, 1);
  return {
    language,
    name,
    nativeName,
    script: agreeing.find((found) => found.language === language)?.script ?? script,
    direction,
    confidence: Number(mean.toFixed(2)),
    reliable: mean >= 0.5,
  };
}
