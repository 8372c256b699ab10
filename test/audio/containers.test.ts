import { describe, expect, test } from "vitest";
import { ffmpeg, loudness, probe, speech, startErrors } from "./testing/sound.js";
import { dub } from "./testing/stages.js";

const TRANSLATIONS = ["Buenos días.", "El tren sale <b>ya</b> & no espera."];
const TITLE = "Día de 'prueba'";

const source = speech([
  "Good morning to all of you.",
  "The train is leaving the station, and it will not wait.",
]);
const cover = ffmpeg(["-f", "lavfi", "-i", "color=red:s=32x32", "-frames:v", "1", "cover.png"]);

const encode = (name, options, files) =>
  ffmpeg(["-i", "in.wav", ...options.split(" "), "-metadata", `title=${TITLE}`, name], {
    "in.wav": source.bytes,
    ...files,
  });
const dubbed = (bytes, audio) => dub(bytes, TRANSLATIONS, { spans: source.spans, audio });
const soundOf = ({ streams }) => streams.find(({ codec_type }) => codec_type === "audio");
const tagsOf = (media) => ({ ...soundOf(media).tags, ...media.format.tags });
const starts = () => source.spans.map(({ start }) => start);

describe("sound", () => {
  const withCover = "-i cover.png -map 0 -map 1 -c:v copy -disposition:v attached_pic";

  test.each([
    ["a.mp3", `${withCover} -ar 44100 -ac 2 -b:a 96k`],
    ["a.wav", "-ar 48000 -ac 6 -c:a pcm_s24le"],
    ["phone.wav", "-ar 8000 -c:a pcm_mulaw"],
    ["a.m4a", `${withCover} -ar 32000 -ac 2 -c:a aac`],
    ["a.flac", `${withCover} -ar 16000`],
    ["a.ogg", "-ar 22050 -ac 2 -c:a libvorbis"],
    ["a.opus", "-c:a libopus -b:a 24k"],
  ])("%s keeps its codec, rate, channels, tags, length and loudness", async (name, options) => {
    const input = encode(name, options, { "cover.png": cover });
    const result = await dubbed(input);
    const [before, after] = [probe(input), probe(result.bytes)];
    const shape = ({ format, streams }) => [
      format.format_name,
      streams.map((s) => [
        s.codec_name,
        s.sample_rate,
        s.channels,
        s.bits_per_raw_sample,
        s.disposition.attached_pic,
      ]),
    ];
    expect(shape(after)).toEqual(shape(before));
    expect(tagsOf(after).title).toBe(TITLE);
    expect(result.codes).toEqual([]);
    expect(Math.abs(after.format.duration - before.format.duration)).toBeLessThan(0.1);
    expect(Math.abs(loudness(result.bytes) - loudness(input))).toBeLessThan(2);
    expect(Math.max(...startErrors(result.bytes, starts(), 0.3))).toBeLessThan(0.1);
  });

  test("an MP3's tags keep their bytes", async () => {
    const input = encode("a.mp3", "-id3v2_version 3 -write_id3v1 1 -metadata comment=Kept");
    const output = Buffer.from((await dubbed(input)).bytes);
    const tagEnd = input.indexOf(Buffer.from([0xff, 0xf3]));
    expect(output.subarray(0, tagEnd + 2)).toEqual(input.subarray(0, tagEnd + 2));
    expect(output.subarray(-128)).toEqual(input.subarray(-128));
  });

  test("an Ogg file keeps its cover", async () => {
    const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
    const block = Buffer.concat([
      words(3, 9),
      Buffer.from("image/png"),
      words(0, 32, 32, 24, 0, cover.length),
      cover,
    ]);
    const result = await dubbed(
      encode("a.opus", `-metadata METADATA_BLOCK_PICTURE=${block.toString("base64")}`),
    );
    expect(ffmpeg(["-i", "in", "-map", "0:v", "-c", "copy", "out.png"], { in: result.bytes })).toEqual(cover);
    expect(tagsOf(probe(result.bytes)).title).toBe(TITLE);
  });
});

describe("video", () => {
  const picture = "-f lavfi -i testsrc=s=64x48:r=5:d=7";
  const pictureHash = (bytes) =>
    ffmpeg(["-i", "in", "-map", "0:v", "-c", "copy", "-f", "md5", "out"], { in: bytes });

  test.each([
    ["a.mp4", "video/mp4", "-c:v mpeg4 -c:a aac", "mov_text"],
    ["a.mov", "video/quicktime", "-c:v mpeg4 -c:a pcm_s16le", "mov_text"],
    ["a.mkv", "video/matroska", "-c:v mpeg4 -c:a ac3 -ar 48000", "subrip"],
    ["a.webm", "video/webm", "-c:v libvpx -c:a libopus", "webvtt"],
  ])(
    "%s gets the dub and subtitles, and keeps its picture and its own sound",
    async (name, mime, codecs, subtitles) => {
      const input = encode(name, `${picture} ${codecs}`);
      const result = await dubbed(input, { keep_original: name === "a.mkv" });
      const { streams, format } = probe(result.bytes);
      const codec = soundOf(probe(input)).codec_name;
      expect(result.mime).toBe(mime);
      expect(result.codes).toEqual([]);
      expect(streams.slice(1).map((s) => [s.codec_name, s.tags?.language === "spa"])).toEqual([
        [codec, true],
        [codec, false],
        [subtitles, true],
      ]);
      expect(streams.slice(1, 3).map(({ disposition }) => disposition.default)).toEqual([1, 0]);
      expect(format.tags.title).toBe(TITLE);
      expect(pictureHash(result.bytes)).toEqual(pictureHash(input));
      expect(Math.max(...startErrors(result.bytes, starts(), 0.3))).toBeLessThan(0.1);
      expect(ffmpeg(["-i", "in", "out.srt"], { in: result.bytes }).toString()).toContain("Buenos días.");
    },
  );

  test("a video with no sound comes back unchanged", async () => {
    const input = ffmpeg([...picture.split(" "), "-c:v", "mpeg4", "mute.mp4"]);
    expect((await dubbed(input)).bytes).toBe(input);
  });
});
