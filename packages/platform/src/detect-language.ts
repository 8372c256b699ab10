import { parseLanguageCode, stripTags } from "@isoglot/model";

export interface Detection {
  language: string;
  /** From 0 to 1. */
  confidence: number;
  reliable: boolean;
}

/** Detects a text's language offline. The first call loads the model, which takes about half a second. */
export async function detectLanguage(text: string): Promise<Detection | undefined> {
  const { eld } = await import("eld/medium");
  const result = eld.detect(stripTags(text, " "));
  const language = parseLanguageCode(result.language);
  if (!language) return undefined;
  return { language, confidence: result.getScores()[result.language] ?? 0, reliable: result.isReliable() };
}

/** The language of most of a document, judged on texts from all through it. */
export async function detectDocumentLanguage(texts: readonly string[]): Promise<string | undefined> {
  const step = Math.max(1, Math.floor(texts.length / 200));
  const sample = texts.filter((_, index) => index % step === 0);
  const votes = new Map<string, number>();
  for (const text of sample) {
    const detection = await detectLanguage(text);
    if (detection?.reliable)
      votes.set(detection.language, (votes.get(detection.language) ?? 0) + text.length);
  }
  const [winner] = [...votes].sort((a, b) => b[1] - a[1]);
  return winner?.[0] ?? (sample.length > 0 ? (await detectLanguage(sample.join(" ")))?.language : undefined);
}
