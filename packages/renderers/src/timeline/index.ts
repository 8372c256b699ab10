import { join } from "node:path";
import {
  type Content,
  describeLanguage,
  placeInTime,
  type RenderContext,
  type Renderer,
  type RenderInput,
  type Sidecar,
  stripTags,
  type TimelineLayout,
  type Warning,
} from "@isoglot/model";
import { requireFfmpeg } from "@isoglot/platform/ffmpeg";
import { withScratchFolder } from "@isoglot/platform/files";
import { createModelQueue } from "@isoglot/platform/sound/threads";
import { assemble } from "./assemble.js";
import { chooseVoice, type Engine } from "./choose-voice.js";
import { type Dub, recordDub, type ScriptLine } from "./record-dub.js";
import { type Cue, printSrt, printVtt, toCues } from "./subtitles.js";

const SUBTITLE_FILES = {
  srt: { mime: "application/x-subrip", print: printSrt },
  vtt: { mime: "text/vtt", print: printVtt },
};

/** A length that players show as the same. */
const UNNOTICED_OVERRUN = 0.1;

const inTurn = createModelQueue();

/** Control characters are commands to some engines, and a blank line ends a cue. */
function asSpoken(text: string): string {
  return stripTags(text, " ")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}

function scriptOf({ layout, translations }: RenderInput<TimelineLayout, Content>): ScriptLine[] {
  return layout.utterances.map((utterance) => {
    const text = translations[utterance.segment]?.text;
    return { ...utterance, translation: text && asSpoken(text) };
  });
}

/** Cues follow the dub. A sentence with no translation is shown as it is heard, in the source language. */
function cuesOf(
  script: ScriptLine[],
  input: RenderInput<TimelineLayout, Content>,
  target: string,
  dub?: Dub,
): Cue[] {
  const sources = new Map(input.segments.map(({ id, text }) => [id, text]));
  const sentences = script.flatMap(({ segment, translation, start, end }) => {
    const text = translation || asSpoken(sources.get(segment) ?? "");
    const clauses = dub?.spoken.get(segment) ?? [{ text, start, end }];
    return clauses.map((clause, index) => ({
      ...clause,
      end: clauses[index + 1]?.start ?? Math.max(end, clause.end),
    }));
  });
  return toCues(sentences, target, dub?.duration ?? input.layout.duration);
}

function sidecarsOf(cues: readonly Cue[], { settings }: RenderContext): Sidecar[] {
  const format = settings.audio.subtitles;
  if (!format || cues.length === 0) return [];
  const { mime, print } = SUBTITLE_FILES[format];
  return [{ suffix: `.${format}`, mime, bytes: Buffer.from(print(cues)) }];
}

function dubWarnings(layout: TimelineLayout, dub: Dub, { settings }: RenderContext): Warning[] {
  const warnings = (settings.audio.keep_original ? [] : layout.otherSound).map(
    ({ start, end }): Warning => ({
      code: "text-skipped",
      message: `No speech was recognised in the sound from here to ${placeInTime(end)}, and the dub leaves it out. --keep-original keeps it.`,
      place: placeInTime(start),
    }),
  );
  const overrun = dub.duration - layout.duration;
  if (overrun > UNNOTICED_OVERRUN) {
    const message = `The dub is ${overrun.toFixed(1)} s longer than the original, so that its last sentence is whole.`;
    warnings.push({ code: "speech-late", message, place: placeInTime(layout.duration) });
  }
  return warnings;
}

function voiceWarnings(engine: Engine, script: readonly ScriptLine[], target: string): Warning[] {
  const hasKanji = script.some(({ translation = "" }) => /\p{sc=Han}/u.test(translation));
  if (engine !== "espeak" || describeLanguage(target).base !== "ja" || !hasKanji) return [];
  const message = "espeak-ng reads kana but not kanji, so words are missing from the dub. Use another --tts.";
  return [{ code: "part-failed", message }];
}

export const renderer: Renderer<TimelineLayout, Content> = {
  async check(context) {
    requireFfmpeg();
    await chooseVoice(context);
  },

  async render(input, context) {
    const { bytes, layout } = input;
    const { target } = context;
    const script = scriptOf(input);
    const unchanged = (warnings: Warning[]) => ({
      bytes,
      warnings,
      sidecars: sidecarsOf(cuesOf(script, input, target), context),
    });
    if (!script.some(({ translation }) => translation)) return unchanged([]);
    requireFfmpeg();
    const voice = await chooseVoice(context);
    return withScratchFolder(async (folder) => {
      const record = async () => {
        const speaker = await voice.open();
        return recordDub(script, layout, speaker, join(folder, "dub.raw"), context).finally(() =>
          speaker.close?.(),
        );
      };
      const dub = await (voice.engine === "piper" ? inTurn(context, record) : record());
      if (dub.spoken.size === 0) return unchanged(dub.warnings);
      const cues = cuesOf(script, input, target, dub);
      const assembled = await assemble({ source: bytes, layout, dub, cues }, folder, context);
      const warnings = [
        ...voice.warnings,
        ...voiceWarnings(voice.engine, script, target),
        ...dub.warnings,
        ...dubWarnings(layout, dub, context),
        ...assembled.warnings,
      ];
      return { bytes: assembled.bytes, warnings, sidecars: sidecarsOf(cues, context) };
    });
  },
};
