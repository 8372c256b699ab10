import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { extractor } from "@isoglot/extractors/audio";
import { afterEach, expect, test, vi } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { translate } from "../support/translate.js";
import { ffmpeg, speech } from "./testing/sound.js";
import { contextWith } from "./testing/stages.js";

const source = speech(["Good morning to all of you.", "The train is leaving now."]);
afterEach(() => void vi.unstubAllEnvs());

/** Fails as `expected` says, without a call to the provider. */
async function expectRefusal(name, bytes, settings, expected) {
  const provider = { translate: vi.fn() };
  await expect(translate(name, bytes, provider, settings)).rejects.toMatchObject(expected);
  expect(provider.translate).not.toHaveBeenCalled();
}

const saying = (text) => expect.stringContaining(text);

test.each([
  ["silence", "anullsrc=r=16000:cl=mono"],
  ["hiss", "anoisesrc=r=16000:c=pink:a=0.05:seed=1"],
  ["a steady tone", "sine=440:r=16000"],
])("a minute of %s has no segments, and comes back unchanged with a warning", async (_, sound) => {
  const bytes = ffmpeg(["-f", "lavfi", "-i", sound, "-t", "60", "quiet.flac"]);
  const result = await translate(
    "quiet.flac",
    bytes,
    { translate: vi.fn() },
    { audio: { whisper_model: "tiny" } },
  );
  expect(result.document.segments).toEqual([]);
  expect(result.codes).toEqual(["no-text"]);
  expect(bytes.equals(result.bytes)).toBe(true);
});

test.each(["cut.m4a", "cut.flac"])("%s, which is cut short, is named as corrupt", async (name) => {
  const whole = ffmpeg(["-i", "in.wav", name], { "in.wav": source.bytes });
  await expectRefusal(
    name,
    whole.subarray(0, whole.length / 2),
    {},
    { code: "corrupt-file", message: saying(name) },
  );
});

test("bytes that are no sound at all are named as corrupt", async () => {
  await expectRefusal("a.mp3", Buffer.alloc(4000, "\u0000\u0001"), {}, { code: "corrupt-file" });
});

test("a playlist is not followed, even when it is forced to be read as sound", async () => {
  const other = join(scratchFolder(), "other.wav");
  writeFileSync(other, source.bytes);
  const playlists = [
    `ffconcat version 1.0\nfile '${other}'\n`,
    `#EXTM3U\n#EXT-X-TARGETDURATION:9\n#EXTINF:9,\n${other}\n#EXT-X-ENDLIST\n`,
  ];
  for (const playlist of playlists)
    await expectRefusal("a.mp3", playlist, { format: "mp3" }, { code: "corrupt-file" });
});

test("a missing ffmpeg is named", async () => {
  vi.stubEnv("PATH", scratchFolder());
  await expectRefusal("a.wav", source.bytes, {}, { code: "tool-missing", message: saying("ffmpeg") });
});

test("a language with no voice is named", async () => {
  await expectRefusal(
    "a.wav",
    source.bytes,
    { to: "zu" },
    { code: "unsupported-language", message: saying("Zulu") },
  );
});

test("a recording past the limit is refused", async () => {
  const settings = { audio: { max_minutes: 0.05 } };
  await expectRefusal("a.wav", source.bytes, settings, {
    code: "limit-exceeded",
    message: saying("0.05 minutes"),
  });
});

test("a model that does not exist, or is not a model, is named", async () => {
  const folder = scratchFolder({ "notes.bin": "not a model" });
  const cases = {
    tiney: 'Did you mean "tiny"?',
    [join(folder, "notes.bin")]: "ggml format",
    [folder]: "config.json",
  };
  for (const [model, cause] of Object.entries(cases)) {
    const expected = { code: "invalid-setting", message: saying(cause) };
    await expectRefusal("a.wav", source.bytes, { audio: { whisper_model: model } }, expected);
  }
});

test("a transcription server is sent the sound without its long pauses, and the glossary's terms", async () => {
  const { bytes, spans } = speech(["Good morning to all of you.", "The train is leaving now."], {
    pause: 20,
  });
  const lines = [
    { start: 0, end: 2.5, text: "Good morning to all of you." },
    { start: 2.5, end: 5, text: "The train is leaving now." },
  ];
  const transcribe = vi.fn(async () => ({ language: "english", spans: lines }));
  const services = { transcribe, glossaryTerms: async () => ["Isoglot", "Marian"] };
  const { layout, language } = await extractor.extract(bytes, contextWith({ services }));
  const [sound, options] = transcribe.mock.calls[0];
  expect(sound.bytes.length / 32_000).toBeLessThan(6);
  expect(options.prompt).toBe("Isoglot, Marian.");
  expect(language).toBe("en");
  expect(layout.utterances[1].start).toBeCloseTo(spans[1].start, 1);
});
