import { placeInTime, spokenLength, type TimeSpan, type Warning } from "@isoglot/model";
import { burstsIn, levelRange, levelsIn, totalLength } from "./bursts.js";
import type { Line } from "./transcript.js";

/** Whisper learned from subtitles, and describes other sounds as they do: [Music], (applause), *sighs*, ♪. */
const DESCRIPTION = /\[[^\]]*\]|^\s*[(（*][^)）*]*[)）*]\s*$|[♪♫🎵🎶\uFFFD]|>>/gu;
const SPEAKER_DASH = /^\s*[-–]\s*(?=\D)/;

/** The credits of those subtitles, which nobody says aloud. */
const CREDIT =
  /amara\.org|^(subtitle|caption)s? by|^untertitel(ung)? (im auftrag|der|des|von)|^sous-titr\S+ (par|réalisés|société)|^subtítulos (por|realizados)|^(редактор субтитров|субтитры (сделал|создавал))|^字幕(由|by|製作|制作)/i;

/** What videos end with. People do say these, so the sound decides. */
const SIGN_OFF =
  /^(you|bye|thank you|the end)\W*$|for (watching|listening)|subscribe|next (video|time)|gracias por ver|suscríb|d'avoir regardé|zuschauen|por assistir|за просмотр|продолжение следует|ご視聴|チャンネル登録|[谢謝][谢謝][观觀]看|[订訂][阅閱]|시청해 ?주셔서/i;

/** A phrase five times running is the decoder caught in a loop. */
const LOOP = /(\p{L}.{1,60}?)(?:[\s,]*\1){4,}/gu;

/** Letters a second, outside which nobody speaks. */
const PACE = { slowest: 4, fastest: 35 };
/** Speech falls at least this far between syllables and words; music and noise seldom do. */
const SPEECH_DEPTH_DB = 14;
/** Even speech in loud noise falls this far. */
const NOISY_SPEECH_DEPTH_DB = 7;
export const LOW_CONFIDENCE = 0.5;
/** How far a recogniser's times may be off. */
const TIME_SLACK = 1;

export interface Evidence {
  levels: readonly number[];
  bursts: readonly TimeSpan[];
}

function soundsLikeSpeech(line: Line, { levels, bursts }: Evidence, depth: number): boolean {
  const under = burstsIn(bursts, line);
  const pace = spokenLength(line.text) / totalLength(under);
  const span = { start: under[0]?.start ?? 0, end: under.at(-1)?.end ?? 0 };
  const { floor, peak } = levelRange(levelsIn(levels, span));
  return pace >= PACE.slowest && pace <= PACE.fastest && peak - floor >= depth;
}

const wordsOf = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** Why a line is taken to be invented, if it is. */
function findDoubt(line: Line, earlier: readonly Line[], evidence: Evidence): string | undefined {
  if (CREDIT.test(line.text)) return "it is a subtitle credit";
  const near = burstsIn(evidence.bursts, { start: line.start - TIME_SLACK, end: line.end + TIME_SLACK });
  if (spokenLength(line.text) > totalLength(near) * PACE.fastest * 2)
    return "there is too little sound for it";
  const isRepeat = earlier.slice(-2).some(({ text }) => wordsOf(text) === wordsOf(line.text));
  if ((isRepeat || SIGN_OFF.test(line.text)) && !soundsLikeSpeech(line, evidence, SPEECH_DEPTH_DB)) {
    return isRepeat ? "it repeats a line, and the sound does not" : "it is a stock phrase over other sound";
  }
  const isUnsure = (line.confidence ?? 1) < LOW_CONFIDENCE;
  if (isUnsure && !soundsLikeSpeech(line, evidence, NOISY_SPEECH_DEPTH_DB))
    return "the sound is not like speech";
  return undefined;
}

/** Keeps the lines that were really spoken. Times are the recording's. */
export function dropInventions(
  lines: readonly Line[],
  evidence: Evidence,
): { lines: Line[]; warnings: Warning[] } {
  const [kept, seen, warnings]: [Line[], Line[], Warning[]] = [[], [], []];
  for (const heard of lines) {
    const warn = (message: string) =>
      warnings.push({ code: "text-skipped", message, place: placeInTime(heard.start) });
    const text = heard.text.replace(DESCRIPTION, " ").replace(SPEAKER_DASH, "").replace(/\s+/g, " ").trim();
    if (!wordsOf(text)) continue;
    const line = { ...heard, text: text.replace(LOOP, "$1") };
    const doubt = findDoubt(line, seen, evidence);
    seen.push(line);
    if (doubt) warn(`"${line.text}" was dropped as the recogniser's invention: ${doubt}.`);
    else kept.push(line);
    if (!doubt && line.text !== text)
      warn(`A phrase that came many times over was kept once in "${line.text}"`);
  }
  return { lines: kept, warnings };
}
