import {
  budgetsByShare,
  type Fit,
  placeInTime,
  type RenderContext,
  SLIGHT_HASTE,
  type TimelineLayout,
  type Translations,
} from "@isoglot/model";
import { audioThreads } from "@isoglot/sound";
import type { Speaker } from "@isoglot/sound/speech";
import pLimit from "p-limit";
import { secondsOf, toClip } from "./clips.js";
import { roomUntil } from "./fit-speech.js";
import type { ScriptLine } from "./record-dub.js";

/** So many sentences are spoken at a time. */
const BATCH = 6;

/**
 * The sentences that would have to be spoken too fast. They are tried from the densest down, until a whole batch
 * fits at its natural speed: a speech server charges for each one.
 */
export async function measureSpeech(
  script: readonly ScriptLine[],
  { layout, translations }: { layout: TimelineLayout; translations: Translations },
  speaker: Speaker,
  { settings, signal }: RenderContext,
): Promise<Fit[]> {
  const limit = pLimit(audioThreads(settings));
  const lines = script
    .flatMap(({ translation, segment, start }, index) => {
      const room = roomUntil(start, script[index + 1]?.start ?? layout.duration);
      return translation ? { translation, segment, start, room } : [];
    })
    .sort((a, b) => b.translation.length / b.room - a.translation.length / a.room);
  const time = async (line: (typeof lines)[number]) => {
    const clip = await toClip(await speaker.speak(line.translation), signal);
    return { ...line, speed: secondsOf(clip) / line.room };
  };
  const fits: Fit[] = [];
  for (let done = 0; done < lines.length; done += BATCH) {
    const batch = await Promise.all(lines.slice(done, done + BATCH).map((line) => limit(time, line))).finally(
      limit.clearQueue,
    );
    for (const { segment, start, speed } of batch.filter((line) => line.speed > SLIGHT_HASTE)) {
      const budgets = budgetsByShare({ [segment]: translations[segment]?.text ?? "" }, SLIGHT_HASTE / speed);
      fits.push({
        box: segment,
        segments: [segment],
        place: placeInTime(start),
        scale: 1,
        fits: true,
        speed,
        budgets,
      });
    }
    if (batch.every(({ speed }) => speed <= 1)) break;
  }
  return fits;
}
