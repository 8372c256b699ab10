import type {
  Content,
  ExtractContext,
  Extraction,
  Extractor,
  TimelineLayout,
  TimeSpan,
  Warning,
} from "@isoglot/model";
import { withScratchFolder } from "@isoglot/platform/files";
import { createModelQueue, requireFfmpeg } from "@isoglot/sound";
import { alignPieces } from "./align-pieces.js";
import { buildTimeline } from "./build-timeline.js";
import { findBursts, timeAt } from "./bursts.js";
import { dropInventions } from "./drop-inventions.js";
import { findPauses } from "./find-pauses.js";
import { joinSentences, type Sentence } from "./join-sentences.js";
import { LONGEST_LOCAL_PASSAGE, listenLocally } from "./listen-locally.js";
import { LONGEST_REMOTE_PASSAGE, listenRemotely } from "./listen-remotely.js";
import { planPassages } from "./passages.js";
import { decodeRecording, type Recording } from "./recording.js";
import type { Transcript } from "./transcript.js";

/** Whisper reads at most 224 tokens of a prompt, and rare words take one for every two or three letters. */
const LONGEST_PROMPT = 500;

const NO_SPEECH: Warning = { code: "no-text", message: "No speech was found, so the file is unchanged." };

const inTurn = createModelQueue();

/** Whisper takes a prompt as what was said before, and so favours its spellings. */
function promptOf(terms: readonly string[]): string | undefined {
  let prompt = "";
  for (const term of terms) {
    const longer = `${prompt}${prompt && ", "}${term.replace(/\p{Cc}/gu, " ")}`;
    if (longer.length <= LONGEST_PROMPT) prompt = longer;
  }
  return prompt ? `${prompt}.` : undefined;
}

async function listen(
  recording: Recording,
  bursts: readonly TimeSpan[],
  context: ExtractContext,
): Promise<Transcript[]> {
  const isRemote = Boolean(context.settings.audio.transcription_url);
  const longest = isRemote ? LONGEST_REMOTE_PASSAGE : LONGEST_LOCAL_PASSAGE;
  const passages = planPassages(bursts, recording, longest);
  if (passages.length === 0) return [];
  const prompt = promptOf(await context.services.glossaryTerms());
  if (isRemote) return listenRemotely(recording, passages, prompt, context);
  return inTurn(context, () => listenLocally(recording, passages, prompt, context));
}

async function extractSpeech(
  recording: Recording,
  context: ExtractContext,
): Promise<Extraction<TimelineLayout>> {
  const pieces: Sentence[] = [];
  const warnings = [...recording.warnings];
  const allBursts = findBursts(recording.levels);
  for (const { passage, language, lines } of await listen(recording, allBursts, context)) {
    const { parts, bursts } = passage;
    const timed = lines.map((line) => ({
      ...line,
      start: timeAt(parts, line.start),
      end: timeAt(parts, line.end),
    }));
    const spoken = dropInventions(timed, { levels: recording.levels, bursts });
    warnings.push(...spoken.warnings);
    pieces.push(...alignPieces(spoken.lines, bursts).map((piece) => ({ ...piece, language })));
  }
  pieces.sort((a, b) => a.start - b.start);
  const sentences = joinSentences(pieces).map((sentence) => ({
    ...sentence,
    pauses: findPauses(sentence, allBursts),
  }));
  const extraction = buildTimeline(sentences, recording, context.targets);
  if (pieces.length === 0) warnings.push(NO_SPEECH);
  return { ...extraction, warnings: [...warnings, ...extraction.warnings] };
}

export const extractor: Extractor<TimelineLayout, Content> = {
  async extract(bytes, context) {
    requireFfmpeg();
    return withScratchFolder(async (folder) => {
      const recording = await decodeRecording(bytes, folder, context);
      if (recording) return extractSpeech(recording, context);
      const layout: TimelineLayout = {
        kind: "timeline",
        stream: 0,
        duration: 0,
        utterances: [],
        otherSound: [],
      };
      return { segments: [], layout, warnings: [NO_SPEECH] };
    });
  },
};
