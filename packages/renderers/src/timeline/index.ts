import { join } from "node:path";
import {
  advise,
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
import { withScratchFolder } from "@isoglot/platform/files";
import { createModelQueue, requireFfmpeg } from "@isoglot/sound";
import type { Speaker } from "@isoglot/sound/speech";
import { assemble } from "./assemble.js";
import { type ChosenVoice, chooseVoice } from "./choose-voice.js";
import { loadKana, speakingKana } from "./kana.js";
import { measureSpeech } from "./measure-speech.js";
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
      ...advise(
        `No speech was recognised in the sound from here to ${placeInTime(end)}, and the dub leaves it out.`,
        "--keep-original keeps it.",
        { kind: "set", setting: "audio.keep_original", value: true },
      ),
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

/** espeak-ng speaks Japanese through a dictionary's readings, which is fetched here. */
async function readyVoice(context: RenderContext) {
  const voice = await chooseVoice(context);
  const { target, settings, signal, onProgress } = context;
  if (voice.engine !== "espeak" || describeLanguage(target).base !== "ja")
    return { ...voice, kanaOf: undefined };
  const kanaOf = await loadKana({ offline: settings.offline, signal, onProgress });
  return { ...voice, kanaOf, open: async () => speakingKana(await voice.open(), kanaOf) };
}

function withSpeaker<Result>(
  voice: ChosenVoice,
  context: RenderContext,
  use: (speaker: Speaker) => Promise<Result>,
) {
  const work = async () => {
    const speaker = await voice.open();
    return use(speaker).finally(() => speaker.close?.());
  };
  return voice.engine === "piper" ? inTurn(context, work) : work();
}

function unreadKanji(script: readonly ScriptLine[], kanaOf?: (text: string) => string): Warning[] {
  return script.flatMap(({ translation = "", segment, start }) => {
    const unread = kanaOf?.(translation).match(/\p{sc=Han}+/gu);
    if (!unread) return [];
    const message = `The dictionary has no reading for ${unread.join(", ")}, so the dub leaves that out.`;
    return { code: "part-failed", message, place: placeInTime(start), segment };
  });
}

/** Where the output itself is a subtitle file, and nothing is spoken. */
function subtitleFileOf({ settings: { output_format: format } }: RenderContext) {
  return format === "srt" || format === "vtt" ? SUBTITLE_FILES[format] : undefined;
}

function needlessOptions({ settings: { audio, output_format } }: RenderContext): Warning[] {
  const given = {
    "audio.voice": audio.voice,
    "audio.keep_original": audio.keep_original,
    "audio.subtitles": audio.subtitles,
  };
  return Object.entries(given).flatMap(([setting, value]) => {
    if (!value || value === output_format) return [];
    const cure = `Leave out --${setting.slice("audio.".length).replace("_", "-")}.`;
    const cause = "The output is subtitles alone, so an option of the dub has no effect.";
    return { code: "option-ignored", ...advise(cause, cure, { kind: "unset", setting }) };
  });
}

export const renderer: Renderer<TimelineLayout, Content> = {
  async check(context) {
    requireFfmpeg();
    if (!subtitleFileOf(context)) await readyVoice(context);
  },

  async measure(input, context) {
    const script = scriptOf(input);
    if (subtitleFileOf(context) || !script.some(({ translation }) => translation)) return [];
    return withSpeaker(await readyVoice(context), context, (speaker) =>
      measureSpeech(script, input, speaker, context),
    );
  },

  async render(input, context) {
    const { bytes, layout } = input;
    const { target } = context;
    const script = scriptOf(input);
    const subtitles = subtitleFileOf(context)?.print(cuesOf(script, input, target));
    if (subtitles !== undefined) return { bytes: Buffer.from(subtitles), warnings: needlessOptions(context) };
    const unchanged = (warnings: Warning[]) => ({
      bytes,
      warnings,
      sidecars: sidecarsOf(cuesOf(script, input, target), context),
    });
    if (!script.some(({ translation }) => translation)) return unchanged([]);
    requireFfmpeg();
    const voice = await readyVoice(context);
    return withScratchFolder(async (folder) => {
      const dub = await withSpeaker(voice, context, (speaker) =>
        recordDub(script, layout, speaker, join(folder, "dub.raw"), context),
      );
      if (dub.spoken.size === 0) return unchanged(dub.warnings);
      const cues = cuesOf(script, input, target, dub);
      const assembled = await assemble({ source: bytes, layout, dub, cues }, folder, context);
      const warnings = [
        ...voice.warnings,
        ...unreadKanji(script, voice.kanaOf),
        ...dub.warnings,
        ...dubWarnings(layout, dub, context),
        ...assembled.warnings,
      ];
      return { bytes: assembled.bytes, warnings, sidecars: sidecarsOf(cues, context) };
    });
  },
};
