import { IsoglotError } from "@isoglot/model";
import { findProgram, type RunOptions, type RunResult, runProgram } from "@isoglot/platform/programs";

/**
 * Containers that hold their own data. Playlists and scripts (HLS, DASH, concat) are left out,
 * so that no content can make ffmpeg open another file or a URL, whatever the file is called.
 */
const CONTAINERS = "mp3,wav,flac,ogg,mov,matroska";

const PROBE_TIMEOUT_MS = 120_000;

/** The part of ffprobe's report that Isoglot reads. */
export interface MediaStream {
  index: number;
  codec_type?: string;
  codec_name?: string;
  codec_tag_string?: string;
  sample_fmt?: string;
  sample_rate?: string;
  channels?: number;
  channel_layout?: string;
  bits_per_raw_sample?: string;
  bit_rate?: string;
  duration?: string;
  width?: number;
  height?: number;
  disposition?: { default?: number; attached_pic?: number };
  tags?: Record<string, string>;
}

export interface Media {
  format: { format_name: string; duration?: string; bit_rate?: string; tags?: Record<string, string> };
  streams: MediaStream[];
}

export function requireFfmpeg(): void {
  const missing = ["ffmpeg", "ffprobe"].find((name) => !findProgram(name));
  if (!missing) return;
  throw new IsoglotError(
    "tool-missing",
    `Sound and video need ${missing}, which is not on the PATH. Install it with \`apt install ffmpeg\` or \`brew install ffmpeg\`.`,
  );
}

/** The arguments that open a file, and nothing that the file refers to. */
export function fileInput(path: string, formats = CONTAINERS): string[] {
  return ["-protocol_whitelist", "file", "-format_whitelist", formats, "-i", `file:${path}`];
}

export function runFfmpeg(args: readonly string[], options: RunOptions = {}): Promise<RunResult> {
  return runProgram("ffmpeg", ["-nostdin", "-hide_banner", "-v", "error", "-y", ...args], options);
}

/** What ffmpeg complained of first, without its addresses and scratch paths. */
export function firstComplaint(stderr: string): string {
  const [line = ""] = stderr.trim().split("\n");
  if (line.includes("not on whitelist")) return "it is a playlist, or a container that Isoglot does not read";
  return line.replace(/^(\[[^\]]*\] *)+|^file:.*?: /, "").replace(/\.$/, "") || "it is damaged";
}

export async function probeMedia(path: string, signal?: AbortSignal): Promise<Media> {
  const args = ["-v", "error", "-of", "json", "-show_format", "-show_streams", ...fileInput(path)];
  const options = { signal, allowFailure: true, timeoutMs: PROBE_TIMEOUT_MS };
  const { exitCode, stdout, stderr } = await runProgram("ffprobe", args, options);
  if (exitCode === 0) return JSON.parse(stdout.toString());
  throw new IsoglotError("corrupt-file", `Cannot read it as sound or video: ${firstComplaint(stderr)}.`);
}

/** Cover art is a picture stream too, and does not count. */
export function hasPicture({ streams }: Media): boolean {
  return streams.some(({ codec_type, disposition }) => codec_type === "video" && !disposition?.attached_pic);
}

/** Codecs whose encoder has another name. ffmpeg's own Opus and Vorbis encoders are experimental. */
const ENCODERS: Record<string, string> = {
  mp3: "libmp3lame",
  opus: "libopus",
  vorbis: "libvorbis",
  speex: "libspeex",
  gsm_ms: "libgsm_ms",
  amr_nb: "libopencore_amrnb",
};

let encoderList: string | undefined;

/** The installed ffmpeg's encoder for a sound codec, where it has one that is not experimental. */
export async function findEncoder(codec: string, signal?: AbortSignal): Promise<string | undefined> {
  encoderList ??= (await runFfmpeg(["-encoders"], { signal })).stdout.toString();
  const stable = [...encoderList.matchAll(/^ A..\... (\S+)/gm)].map((match) => match[1]);
  const encoder = ENCODERS[codec] ?? codec;
  return stable.includes(encoder) ? encoder : undefined;
}
