import { describeLanguage, IsoglotError, type Warning } from "@isoglot/model";
import { findEncoder, hasPicture, type Media, type MediaStream } from "@isoglot/sound";

export type Muxer = "mp3" | "wav" | "flac" | "ogg" | "ipod" | "mp4" | "mov" | "matroska" | "webm";

export function muxerOf({ format, streams }: Media, mime: string): Muxer {
  const name = format.format_name;
  if (name === "mp3" || name === "wav" || name === "flac" || name === "ogg") return name;
  if (name.includes("matroska")) return mime === "video/webm" ? "webm" : "matroska";
  const brand = format.tags?.major_brand ?? "qt";
  if (brand.startsWith("qt")) return "mov";
  // The M4A writer takes only Apple's own codecs, and the MP4 writer does not give the M4A brand.
  return /^M4[AB]/.test(brand) && streams.some(({ codec_name }) => /aac|alac/.test(codec_name ?? ""))
    ? "ipod"
    : "mp4";
}

const LOSSLESS = /^(pcm_|adpcm_|flac|alac)/;

/** Bits a second for each channel. A stated rate outside these is an estimate that an encoder would refuse. */
const BIT_RATE = { least: 8000, most: 160_000 };

/** The bit depth or the bit rate of the source, as options for the first sound stream. */
function qualityOptions(stream: MediaStream, media: Media): string[] {
  const { codec_name: codec = "", sample_fmt, channels = 1 } = stream;
  if (LOSSLESS.test(codec)) return sample_fmt ? ["-sample_fmt:a:0", sample_fmt] : [];
  // libvorbis refuses many pairs of bit rate and sample rate; its quality scale suits them all.
  if (codec === "vorbis") return ["-q:a:0", "4"];
  const stated = Number(stream.bit_rate ?? (media.streams.length === 1 ? media.format.bit_rate : undefined));
  if (!stated) return [];
  // A variable rate that was low for the source's silences would starve the dub's speech.
  const least = codec === "mp3" ? BIT_RATE.least : 3 * BIT_RATE.least;
  return ["-b:a:0", String(Math.min(Math.max(stated, least * channels), BIT_RATE.most * channels))];
}

/** The options that encode the dub as the source's sound was encoded. */
export async function encoding(
  stream: MediaStream,
  media: Media,
  signal?: AbortSignal,
): Promise<{ options: string[]; warnings: Warning[] }> {
  const codec = stream.codec_name ?? "";
  const encoder = await findEncoder(codec, signal);
  if (encoder) return { options: ["-c:a:0", encoder, ...qualityOptions(stream, media)], warnings: [] };
  if (!hasPicture(media)) throw new IsoglotError("tool-missing", `This ffmpeg cannot write ${codec} sound.`);
  const message = `This ffmpeg cannot write ${codec} sound, so the dubbed track is AAC.`;
  return { options: ["-c:a:0", "aac"], warnings: [{ code: "converted", message }] };
}

const SUBTITLE_CODECS: Partial<Record<Muxer, string>> = { matroska: "srt", webm: "webvtt" };

/** The dub and the subtitles become the first tracks of their kinds. Every other track is copied. */
export function videoTracks(
  { streams }: Media,
  muxer: Muxer,
  subtitleInput: number,
  target: string,
): string[] {
  const { iso3, name } = describeLanguage(target);
  const count = (kind: string) => streams.filter(({ codec_type }) => codec_type === kind).length;
  const demoted = Array.from({ length: count("audio") }, (_, index) => [
    `-disposition:a:${index + 1}`,
    "-default",
  ]);
  const labels = (track: string) => [
    `-metadata:s:${track}`,
    `language=${iso3}`,
    `-metadata:s:${track}`,
    `title=${name}`,
  ];
  return [
    ...["0:v", "[dub]", "0:a", `${subtitleInput}:s`, "0:s?", "0:t?"].flatMap((source) => ["-map", source]),
    ...["-c", "copy", "-c:s:0", SUBTITLE_CODECS[muxer] ?? "mov_text"],
    ...["-disposition:a:0", "default", ...demoted.flat(), "-disposition:s:0", "0"],
    ...labels("a:0"),
    ...labels("s:0"),
  ];
}

/** The dub takes the place of the track that was heard. Covers and further tracks are copied. */
export function soundTracks({ streams }: Media, muxer: Muxer, heard: MediaStream, target: string): string[] {
  const holdsMore = muxer !== "mp3" && muxer !== "wav";
  const isCopied = (stream: MediaStream) =>
    stream !== heard && stream.codec_type !== "data" && !(muxer === "ogg" && stream.codec_type === "video");
  const copied = holdsMore ? streams.filter(isCopied) : [];
  const language = heard.tags?.language ?? heard.tags?.LANGUAGE ?? "und";
  return [
    ...["-map", "[dub]", ...copied.flatMap(({ index }) => ["-map", `0:${index}`]), "-c", "copy"],
    ...["-map_metadata:s:a:0", `0:s:${heard.index}`],
    // Naming one stream's tags switches off the copying of the others'.
    ...copied.flatMap(({ index }, place) => [`-map_metadata:s:${place + 1}`, `0:s:${index}`]),
    ...(language === "und" ? [] : ["-metadata:s:a:0", `language=${describeLanguage(target).iso3}`]),
  ];
}

export function muxerOptions({ format }: Media, muxer: Muxer): string[] {
  const tags = Object.keys(format.tags ?? {});
  const isMp4 = muxer === "ipod" || muxer === "mp4" || muxer === "mov";
  // Phones write their tags, the place and the camera among them, as QuickTime keys.
  const keys = tags.some((name) => name.startsWith("com.")) ? "+use_metadata_tags" : "";
  return [
    ...(isMp4 ? ["-movflags", `+faststart${keys}`] : []),
    ...(muxer === "mp3" ? ["-id3v2_version", "0"] : []),
    ...(muxer === "wav" && tags.includes("time_reference") ? ["-write_bext", "1"] : []),
    ...["-f", muxer],
  ];
}
