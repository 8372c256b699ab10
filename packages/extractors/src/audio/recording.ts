import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import {
  type Content,
  type ExtractContext,
  IsoglotError,
  placeInTime,
  type TimeSpan,
  type Warning,
} from "@isoglot/model";
import { placeOnDisk } from "@isoglot/platform/content";
import {
  fileInput,
  findEncoder,
  firstComplaint,
  hasPicture,
  LevelMeter,
  type Media,
  type MediaStream,
  probeMedia,
  runFfmpeg,
  samplesOf,
  toMono,
  wavHeader,
} from "@isoglot/sound";

/** The only rate that Whisper takes. */
const RATE = 16_000;
const BYTES_PER_SAMPLE = 2;

/** A recording decoded to disk, so that memory does not grow with its length. */
export interface Recording {
  stream: number;
  /** Raw 16-bit mono samples. */
  path: string;
  duration: number;
  levels: number[];
  warnings: Warning[];
}

async function chooseStream(media: Media, { targets, signal }: ExtractContext): Promise<MediaStream> {
  const sounds = media.streams.filter(({ codec_type }) => codec_type === "audio");
  const stream = sounds.find(({ disposition }) => disposition?.default) ?? sounds[0];
  if (!stream?.codec_name || !stream.channels) {
    throw new IsoglotError("corrupt-file", "It holds no sound that can be decoded.");
  }
  // A video's dub is a further track, and so can be in another codec.
  if (targets.length > 0 && !hasPicture(media) && !(await findEncoder(stream.codec_name, signal))) {
    throw new IsoglotError(
      "tool-missing",
      `This ffmpeg reads ${stream.codec_name} sound, but cannot write it.`,
    );
  }
  return stream;
}

function checkLength(seconds: number, { settings }: ExtractContext): void {
  if (!(seconds > settings.audio.max_minutes * 60)) return;
  throw new IsoglotError(
    "limit-exceeded",
    `The recording is longer than the limit of ${settings.audio.max_minutes} minutes (the setting audio.max_minutes).`,
  );
}

/** Headers round the length, and encoders pad it. */
const LENGTH_TOLERANCE = { share: 0.05, seconds: 0.5 };

/** Decoders skip what they cannot read. A click is worth a warning; a missing part means a corrupt file. */
function judgeDamage(stated: number, decoded: number, complaints: string): Warning[] {
  const isShort = stated - decoded > stated * LENGTH_TOLERANCE.share + LENGTH_TOLERANCE.seconds;
  const shortfall = `only ${placeInTime(decoded)} of the stated ${placeInTime(stated || 0)} could be decoded`;
  if (complaints && (isShort || decoded === 0)) {
    throw new IsoglotError(
      "corrupt-file",
      `The sound is damaged: ${shortfall} (${firstComplaint(complaints)}).`,
    );
  }
  if (isShort) return [{ code: "file-repaired", message: `The file may be cut short: ${shortfall}.` }];
  if (!complaints) return [];
  return [{ code: "file-repaired", message: `Damaged sound was skipped: ${firstComplaint(complaints)}.` }];
}

/** Gives nothing for a video that has no sound. */
export async function decodeRecording(
  bytes: Content,
  folder: string,
  context: ExtractContext,
): Promise<Recording | undefined> {
  const { signal, settings } = context;
  const { path: input } = await placeOnDisk(bytes, join(folder, "input"));
  const path = join(folder, "heard.pcm");
  const media = await probeMedia(input, signal);
  if (hasPicture(media) && !media.streams.some(({ codec_type }) => codec_type === "audio")) return undefined;
  const stream = await chooseStream(media, context);
  checkLength(Number(media.format.duration), context);

  // Gaps in the timestamps become silence, so that times here are times in a player.
  const filters = `${toMono(stream.channels ?? 1)},aresample=${RATE}:async=1:first_pts=0`;
  // A header can understate the length.
  const longest = String(settings.audio.max_minutes * 60 + 1);
  const output = ["-map", `0:${stream.index}`, "-af", filters, "-t", longest, "-f", "s16le", path];
  const { exitCode, stderr } = await runFfmpeg([...fileInput(input), ...output], {
    signal,
    allowFailure: true,
  });
  if (exitCode !== 0) {
    throw new IsoglotError("corrupt-file", `Cannot decode the sound: ${firstComplaint(stderr)}.`);
  }

  const meter = new LevelMeter(RATE);
  const pieces = createReadStream(path, { signal });
  for await (const piece of pieces) meter.add(samplesOf(piece));
  const duration = pieces.bytesRead / BYTES_PER_SAMPLE / RATE;
  checkLength(duration, context);
  const stated = Number(stream.duration ?? (hasPicture(media) ? undefined : media.format.duration));
  const warnings = judgeDamage(stated, duration, stderr.trim());
  return { stream: stream.index, path, duration, levels: meter.levels, warnings };
}

/** These parts of a recording, one after another, as a WAV file. */
export async function excerpt({ path }: Recording, parts: readonly TimeSpan[]): Promise<Buffer> {
  const offsetOf = (seconds: number) => Math.round(seconds * RATE) * BYTES_PER_SAMPLE;
  const sizeOf = ({ start, end }: TimeSpan) => offsetOf(end) - offsetOf(start);
  const size = parts.reduce((sum, part) => sum + sizeOf(part), 0);
  const header = wavHeader(size, RATE);
  const wav = Buffer.alloc(header.length + size);
  let filled = header.copy(wav);
  const file = await open(path);
  try {
    for (const part of parts) {
      await file.read(wav, filled, sizeOf(part), offsetOf(part.start));
      filled += sizeOf(part);
    }
    return wav;
  } finally {
    await file.close();
  }
}
