import { describeLanguage, type ExtractContext, parseLanguageCode } from "@isoglot/model";
import { audioThreads } from "@isoglot/sound";
import { ensureWhisperModel, ensureWhisperProgram } from "@isoglot/sound/whisper";
import { type Passage, planPassages } from "./passages.js";
import type { Recording } from "./recording.js";
import { type Heard, runWhisper, type Whisper } from "./run-whisper.js";
import type { Transcript } from "./transcript.js";
import { findUnheard } from "./unheard.js";

/**
 * Whisper hears 30 seconds at a time. Giving it one such window to a file keeps its memory flat,
 * and keeps a mistake in one window from being repeated in the next.
 */
export const LONGEST_LOCAL_PASSAGE = 29;

/** Below this, a passage may have been heard in the wrong language. */
const DOUBTFUL_CONFIDENCE = 0.7;

/** Where Whisper's code is not the canonical tag. */
const WHISPER_CODES: Record<string, string> = { nb: "no", jv: "jw", fil: "tl" };

function isSure({ lines }: Heard): boolean {
  const weighted = lines.reduce((sum, { text, confidence = 0 }) => sum + text.length * confidence, 0);
  return weighted > DOUBTFUL_CONFIDENCE * lines.map(({ text }) => text).join("").length;
}

/** Hears again each of these that is in another language than it was heard in, and keeps what comes out well. */
async function correctLanguages(whisper: Whisper, suspects: readonly Heard[]): Promise<void> {
  const passagesOf = (group: readonly Heard[]) => group.map(({ passage }) => passage);
  const detected = await runWhisper(whisper, passagesOf(suspects), { language: "auto", detectOnly: true });
  for (const language of new Set(detected.map((result) => result.language))) {
    const group = suspects.filter(
      (heard, index) => detected[index]?.language === language && heard.language !== language,
    );
    const again = await runWhisper(whisper, passagesOf(group), { language });
    for (const [index, heard] of group.entries()) {
      if (again[index] && isSure(again[index])) Object.assign(heard, again[index]);
    }
  }
}

/** Takes the sound that Whisper passed over out of its passages, and makes passages of it. */
function splitOffUnheard(heard: readonly Heard[], recording: Recording): Passage[] {
  return heard.flatMap((result) => {
    const runs = findUnheard(result);
    if (runs.length === 0) return [];
    const { parts, bursts } = result.passage;
    result.passage = { parts, bursts: bursts.filter((burst) => !runs.flat().includes(burst)) };
    return runs.flatMap((run) => planPassages(run, recording, LONGEST_LOCAL_PASSAGE));
  });
}

/**
 * Detection costs nearly as much as transcription, so the first passage's language is assumed for the rest.
 * Only those that come out badly are checked, until a second language turns up.
 */
async function hearAnyLanguage(
  whisper: Whisper,
  passages: readonly Passage[],
  onFileDone: () => void,
): Promise<Heard[]> {
  const first = await runWhisper(whisper, passages.slice(0, 1), { language: "auto", onFileDone });
  const language = first[0]?.language ?? "auto";
  const rest = await runWhisper(whisper, passages.slice(1), { language, onFileDone });
  const [sure, doubtful] = [rest.filter(isSure), rest.filter((heard) => !isSure(heard))];
  await correctLanguages(whisper, doubtful);
  const missed = await runWhisper(whisper, splitOffUnheard([...first, ...rest], whisper.recording), {
    language: "auto",
  });
  if ([...doubtful, ...missed].some((heard) => heard.language !== language && isSure(heard))) {
    // Told the wrong language, Whisper tends to translate into it, and confidently.
    await correctLanguages(
      whisper,
      sure.filter(({ passage }) => passages.includes(passage)),
    );
  }
  return [...first, ...rest, ...missed];
}

export async function listenLocally(
  recording: Recording,
  passages: readonly Passage[],
  prompt: string | undefined,
  { settings, from, signal, onProgress }: ExtractContext,
): Promise<Transcript[]> {
  const options = { signal, onProgress, offline: settings.offline };
  const model = await ensureWhisperModel(settings.audio.whisper_model, options);
  const program = await ensureWhisperProgram(options);
  const whisper: Whisper = { program, model, threads: audioThreads(settings), recording, prompt, signal };

  let done = 0;
  const onFileDone = () =>
    onProgress?.({ stage: "extract", done: done++, total: passages.length, detail: "passages" });
  onFileDone();
  if (!from) {
    const heard = await hearAnyLanguage(whisper, passages, onFileDone);
    return heard.map((result) => ({ ...result, language: parseLanguageCode(result.language) }));
  }
  const { base } = describeLanguage(from);
  const language = WHISPER_CODES[base] ?? base;
  const heard = await runWhisper(whisper, passages, { language, onFileDone });
  const missed = await runWhisper(whisper, splitOffUnheard(heard, recording), { language });
  return [...heard, ...missed].map((result) => ({ ...result, language: from }));
}
