import { extractor } from "@isoglot/extractors/audio";
import { renderer } from "@isoglot/renderers/timeline";
import { describe, expect, test, vi } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { ffmpeg, levelBetween, probe, speech, startErrors } from "./testing/sound.js";
import { contextWith, dub } from "./testing/stages.js";

const SHORT = ["Hola.", "Adiós.", "Sí."];
const LONG = "Esta frase es muchísimo más larga que la original y no cabe de ninguna manera en su sitio.";

const source = speech(["Good morning to all of you.", "The train is leaving now.", "Please mind the doors."]);
const spans = source.spans;

const tone = (seconds) =>
  ffmpeg(["-f", "lavfi", "-i", `sine=440:d=${seconds}:r=44100`, "-ac", "2", "tone.wav"]);
/** A speech server that says each text, a number, as a tone of that many seconds. */
const toneServer = { canSpeak: async () => true, speak: async (text) => tone(text) };

describe("timing", () => {
  test("a sentence that would pass 1.2× is measured with a budget at which it would not", async () => {
    const context = contextWith({ spans });
    const { segments, layout } = await extractor.extract(source.bytes, context);
    const measure = (texts) => {
      const translations = Object.fromEntries(segments.map(({ id }, index) => [id, { text: texts[index] }]));
      return renderer.measure({ bytes: source.bytes, segments, layout, translations }, context);
    };
    const fits = await measure([LONG, "Adiós.", "Sí."]);
    expect(fits).toMatchObject([{ segments: ["1"], place: "0:00" }]);
    expect(fits[0].budgets[1]).toBeGreaterThan(LONG.length / 3);
    const [shorter] = await measure([LONG.slice(0, fits[0].budgets[1]), "Adiós.", "Sí."]);
    expect(shorter?.speed ?? 1).toBeLessThan(1.35);
  });

  test("subtitles alone need no voice, and keep the speaker's times", async () => {
    const options = { spans, target: "yo", output_format: "srt", audio: { keep_original: true } };
    await renderer.check(contextWith(options));
    await expect(renderer.check(contextWith({ target: "yo" }))).rejects.toThrow("no voice");
    const { bytes, codes } = await dub(source.bytes, SHORT, options);
    expect(bytes.toString()).toMatch(/^1\n00:00:00,\d+ --> .*\nHola\.\n\n2\n.*\nAdiós\.\n\n3\n.*\nSí\.\n$/);
    expect(codes).toEqual(["option-ignored"]);
  });

  test("Japanese is spoken offline, its kanji as their readings", async () => {
    const spoken = (text) => dub(source.bytes, [text], { spans, target: "ja" });
    const [kanji, kana] = [await spoken("電車。"), await spoken("デンシャ。")];
    expect(kanji.codes).not.toContain("part-failed");
    expect(Buffer.from(kanji.bytes).equals(kana.bytes)).toBe(true);
  });

  test("a long translation is sped up and reported, and the sentences after it are back in time", async () => {
    const result = await dub(source.bytes, [LONG, "Adiós.", "Sí."], { spans });
    expect(result.warnings[0]).toMatchObject({ code: "speech-fast", place: "0:00", segment: "1" });
    expect(startErrors(result.bytes, [spans[2].start])[0]).toBeLessThan(0.1);
    expect(Number(probe(result.bytes).format.duration)).toBeCloseTo(source.duration, 1);
  });

  describe("where the recogniser joined two sentences with a comma", () => {
    const joined = [
      { ...spans[0], end: spans[1].end, text: "Good morning to all of you, the train is leaving now." },
      spans[2],
    ];
    const dubJoined = (text) =>
      dub(source.bytes, [text, "Sí."], { spans: joined, audio: { subtitles: "vtt" } });

    test("they are translated as one, and the second still starts with the speaker", async () => {
      const { bytes, layout, sidecars } = await dubJoined("Buenos días, el tren sale.");
      expect(layout.utterances).toHaveLength(2);
      expect(startErrors(bytes, [spans[1].start], 0.5)[0]).toBeLessThan(0.1);
      expect(sidecars[0].bytes.toString()).toMatch(/\nBuenos días,\n\n.*\nel tren sale\.\n/);
    });

    test("a translation with no punctuation near that place is spoken in one piece", async () => {
      const { bytes, sidecars } = await dubJoined("Sí, el tren sale con todos.");
      expect(startErrors(bytes, [spans[1].start], 0.5)[0]).toBeGreaterThan(1);
      expect(sidecars[0].bytes.toString()).toContain("Sí, el tren sale con todos.");
    });
  });

  test("speeding up keeps the pitch", async () => {
    const seconds = String((spans[1].start - spans[0].start) * 1.5);
    const options = { spans, services: toneServer, audio: { tts: "auto" } };
    const { bytes, codes } = await dub(source.bytes, [seconds, "1", "1"], options);
    expect(codes).toEqual(["speech-fast"]);
    expect(levelBetween(bytes, 1, 2, "bandpass=440:width_type=h:w=20")).toBeCloseTo(
      levelBetween(bytes, 1, 2),
      0,
    );
  });

  test("a last sentence that cannot fit makes the file longer, and is not cut", async () => {
    const result = await dub(source.bytes, ["Hola.", "Adiós.", LONG], { spans });
    expect(result.codes).toEqual(["speech-fast", "speech-late"]);
    expect(Number(probe(result.bytes).format.duration)).toBeGreaterThan(source.duration + 0.2);
  });
});

describe("the original", () => {
  test("is heard where a sentence has no translation, and nowhere else", async () => {
    const { bytes } = await dub(source.bytes, ["Hola.", undefined, "Sí."], { spans });
    const [first, second] = spans;
    const level = (sound) => levelBetween(sound, second.start, second.end);
    expect(level(bytes)).toBeCloseTo(level(source.bytes), 0);
    expect(levelBetween(bytes, first.end - 0.6, first.end)).toBeLessThan(-70);
  });

  test("is ducked under the dub with --keep-original, and is reported as left out without it", async () => {
    const music = ["-f", "lavfi", "-i", "sine=3000:d=12:r=22050", "-i", "in.wav"];
    const mixed = ffmpeg(
      [...music, "-filter_complex", "[0]volume=0.5[a];[a][1]amix=normalize=0", "out.wav"],
      { "in.wav": source.bytes },
    );
    const kept = await dub(mixed, SHORT, { spans, audio: { keep_original: true } });
    const musicLevel = (sound, ...span) => levelBetween(sound, ...span, "bandpass=3000:width_type=h:w=5");
    expect(musicLevel(kept.bytes, 1.5, 2)).toBeLessThan(musicLevel(mixed, 1.5, 2) - 10);
    expect(musicLevel(kept.bytes, 11, 12)).toBeCloseTo(musicLevel(mixed, 11, 12), 0);
    expect(kept.codes).toEqual([]);
    expect((await dub(mixed, SHORT, { spans })).codes).toEqual(["text-skipped"]);
  });
});

test("--subtitles writes the translated cues at the sentences' times", async () => {
  const { sidecars } = await dub(source.bytes, SHORT, { spans, audio: { subtitles: "srt" } });
  expect(sidecars).toMatchObject([{ suffix: ".srt" }]);
  expect(sidecars[0].bytes.toString()).toMatch(/^1\n00:00:00,5\d\d --> 00:00:01,\d+\nHola\.\n\n2\n/);
});

describe("choosing a voice", () => {
  const check = (target, audio, more) => renderer.check(contextWith({ target, audio, ...more }));

  test("a language with no voice is named", async () => {
    await expect(check("zu", { tts: "auto" })).rejects.toMatchObject({
      code: "unsupported-language",
      message: expect.stringContaining("No voice speaks Zulu"),
    });
    await expect(check("es", { tts: "openai" })).rejects.toThrow(/OPENAI_API_KEY/);
  });

  test("a mistyped voice gets a suggestion", async () => {
    await expect(check("es", { voice: "es-418" })).rejects.toThrow('Did you mean "es-419"?');
  });

  test("a voice of another language is passed over with a warning", async () => {
    const { codes } = await dub(source.bytes, SHORT, { spans, audio: { voice: "de" } });
    expect(codes).toEqual(["option-ignored"]);
  });

  test("a speech server comes first, and gets the voice's name", async () => {
    const speak = vi.fn(async () => tone(1));
    const services = { canSpeak: async () => true, speak };
    await dub(source.bytes, ["Hola."], { spans, services, audio: { tts: "auto", voice: "coral" } });
    expect(speak.mock.calls).toEqual([["Hola.", { language: "es", voice: "coral" }]]);
  });

  test("offline, English falls back on espeak-ng unless Piper was asked for", async ({ onTestFinished }) => {
    vi.stubEnv("XDG_CACHE_HOME", scratchFolder());
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(check("en", { tts: "auto" }, { offline: true })).resolves.toBeUndefined();
    await expect(check("en", { tts: "piper" }, { offline: true })).rejects.toThrow(
      "isoglot setup voice-en_US-",
    );
  });
});
