import { spokenLength, type TimeSpan } from "@isoglot/model";
import { timeAt, totalLength } from "./bursts.js";
import type { Transcript } from "./transcript.js";

/** Less sound than this between two lines may be only an error in their times. */
const LEAST_UNHEARD = 3;
/** In letters for each second of sound. Text that would have to be faster has spilled over its stated times. */
const FASTEST_LIKELY_PACE = 24;

/** The runs of bursts that no line accounts for. Whisper often stops early in a window, and says nothing of it. */
export function findUnheard({ passage: { parts, bursts }, lines }: Transcript): TimeSpan[][] {
  // Hearing the very same sound again would gain nothing.
  if (lines.length === 0) return [];
  const runs = [0, ...lines.map(({ end }) => end)]
    .map((after, index) => {
      const [from, until] = [timeAt(parts, after), timeAt(parts, lines[index]?.start ?? Infinity)];
      return bursts.filter(({ start, end }) => (start + end) / 2 > from && (start + end) / 2 < until);
    })
    .filter((run) => totalLength(run) >= LEAST_UNHEARD);
  const claimed = totalLength(bursts) - totalLength(runs.flat());
  const letters = spokenLength(lines.map(({ text }) => text).join(""));
  return letters <= claimed * FASTEST_LIKELY_PACE ? runs : [];
}
