import { describeLanguage, type ExtractContext, resolveLanguage } from "@isoglot/model";
import type { Passage } from "./passages.js";
import { excerpt, type Recording } from "./recording.js";
import type { Transcript } from "./transcript.js";

/** Under 4 MB. Servers take more, but an upload is copied several times over on its way. */
export const LONGEST_REMOTE_PASSAGE = 120;

/** Servers answer with a code or an English name. The text itself can still tell, if neither is known. */
function languageNamed(answer: string | undefined): string | undefined {
  try {
    return answer ? resolveLanguage(answer) : undefined;
  } catch {
    return undefined;
  }
}

export async function listenRemotely(
  recording: Recording,
  passages: readonly Passage[],
  prompt: string | undefined,
  { services, from, onProgress }: ExtractContext,
): Promise<Transcript[]> {
  const transcripts: Transcript[] = [];
  for (const passage of passages) {
    onProgress?.({ stage: "extract", done: transcripts.length, total: passages.length, detail: "passages" });
    const sound = { bytes: await excerpt(recording, passage.parts), name: "speech.wav" };
    const heard = await services.transcribe(sound, { language: from && describeLanguage(from).base, prompt });
    transcripts.push({ passage, lines: heard.spans, language: from ?? languageNamed(heard.language) });
  }
  return transcripts;
}
