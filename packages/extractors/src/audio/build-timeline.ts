import {
  describeLanguage,
  type Extraction,
  InlineBuilder,
  placeInTime,
  type Segment,
  spokenLength,
  type TimelineLayout,
  type TimeSpan,
  type Utterance,
  type Warning,
} from "@isoglot/model";
import { FRAME_RATE, speechLevel } from "@isoglot/sound";
import { levelsIn } from "./bursts.js";
import { LOW_CONFIDENCE } from "./drop-inventions.js";
import type { Sentence } from "./join-sentences.js";
import type { Recording } from "./recording.js";

/** Characters, spaces included, that a voice says in a second. */
const PACE_BY_SCRIPT: Record<string, number> = { Hans: 5, Hant: 5, Jpan: 7, Kore: 8, Arab: 12, Hebr: 12 };
const USUAL_PACE = 16;
/** How much of the following pause a budget counts on. */
const BORROWED_PAUSE = 1;
const SMALLEST_BUDGET_SECONDS = 1;

/** Sound between sentences is worth a mention when it is this long, and nearly as loud as they are. */
const OTHER_SOUND = { seconds: 3, belowSpeechDb: 15 };

const round = (value: number) => Math.round(value * 100) / 100;

/** The language in which most is said. */
function mainLanguage(sentences: readonly Sentence[]): string | undefined {
  const amounts = new Map<string | undefined, number>();
  for (const { language, text } of sentences) {
    amounts.set(language, (amounts.get(language) ?? 0) + spokenLength(text));
  }
  return [...amounts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** One budget serves every target, so it is the roomiest. */
function budgetFor(seconds: number, targets: readonly string[]): number {
  const paces = targets.map((target) => PACE_BY_SCRIPT[describeLanguage(target).script] ?? USUAL_PACE);
  const pace = paces.length > 0 ? Math.max(...paces) : USUAL_PACE;
  return Math.round(Math.max(seconds, SMALLEST_BUDGET_SECONDS) * pace);
}

function findOtherSound(utterances: readonly Utterance[], { levels, duration }: Recording): TimeSpan[] {
  const audible = speechLevel(utterances.map(({ level }) => level)) - OTHER_SOUND.belowSpeechDb;
  const gaps = [0, ...utterances.map(({ end }) => end)].map((start, index) => ({
    start,
    end: utterances[index]?.start ?? round(duration),
  }));
  const loudSeconds = (gap: TimeSpan) =>
    levelsIn(levels, gap).filter((level) => level > audible).length / FRAME_RATE;
  return utterances.length > 0 ? gaps.filter((gap) => loudSeconds(gap) >= OTHER_SOUND.seconds) : [];
}

export function buildTimeline(
  sentences: readonly Sentence[],
  recording: Recording,
  targets: readonly string[],
): Extraction<TimelineLayout> {
  const { stream, duration, levels } = recording;
  const language = mainLanguage(sentences);
  const [segments, utterances, warnings]: [Segment[], Utterance[], Warning[]] = [[], [], []];
  for (const [index, sentence] of sentences.entries()) {
    const { start, end, confidence = 1 } = sentence;
    const [id, place] = [String(index + 1), placeInTime(start)];
    const doubt = (message: string) => warnings.push({ code: "low-confidence", message, place, segment: id });
    if (confidence < LOW_CONFIDENCE) doubt(`The recogniser was unsure of "${sentence.text}"`);
    const other =
      sentence.language !== language && sentence.language && describeLanguage(sentence.language).name;
    if (other && sentence.language !== sentences[index - 1]?.language)
      doubt(`The speech here seems to be in ${other}.`);

    const builder = new InlineBuilder<string>((literal) => literal);
    builder.text(sentence.text);
    const room = Math.min(sentences[index + 1]?.start ?? duration, end + BORROWED_PAUSE) - start;
    const context = { role: "speech to be dubbed", ...(other && { comment: `Spoken in ${other}.` }) };
    segments.push({ id, text: builder.finish().text, place, context, maxLength: budgetFor(room, targets) });
    const level = round(speechLevel(levelsIn(levels, sentence)));
    const pauses = sentence.pauses?.map((pause) => ({ end: round(pause.end), share: round(pause.share) }));
    utterances.push({
      segment: id,
      start: round(start),
      end: round(end),
      level,
      ...(pauses?.length && { pauses }),
    });
  }
  const otherSound = findOtherSound(utterances, recording);
  return {
    segments,
    layout: { kind: "timeline", stream, duration, utterances, otherSound },
    warnings,
    language,
  };
}
