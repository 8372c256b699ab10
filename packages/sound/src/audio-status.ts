import type { Settings } from "@isoglot/model";
import { findProgram, runProgram } from "@isoglot/platform/programs";
import { listWhisperModels } from "./audio-packs.js";
import { listEspeakVoices } from "./speech/espeak.js";
import { listKnownPiperVoices, needsDownload } from "./speech/piper.js";
import { listSayVoices } from "./speech/say.js";
import { missingBuildTools } from "./whisper/build-whisper.js";
import { findWhisperProgram } from "./whisper/ensure-whisper.js";

export interface AudioStatus {
  name: "ffmpeg" | "whisper" | "voices";
  /** Whether audio can be translated as far as this part goes, if need be after a download. */
  ok: boolean;
  /** What was found, or what to install. */
  detail: string;
}

async function ffmpegStatus(): Promise<AudioStatus> {
  if (!findProgram("ffmpeg") || !findProgram("ffprobe")) {
    return { name: "ffmpeg", ok: false, detail: "not found: install ffmpeg, with ffprobe" };
  }
  const { stdout, exitCode } = await runProgram("ffmpeg", ["-version"], { allowFailure: true });
  const version = /version \S+/.exec(stdout.toString())?.[0];
  return { name: "ffmpeg", ok: exitCode === 0, detail: version ?? "installed, but it does not start" };
}

function whisperStatus({ audio }: Settings): AudioStatus {
  const name = "whisper";
  if (audio.transcription_url) return { name, ok: true, detail: "a transcription server is used instead" };
  const program = findWhisperProgram();
  const missing = program ? [] : missingBuildTools();
  if (missing.length > 0) {
    return { name, ok: false, detail: `install whisper-cli, or ${missing.join(" and ")} to build it` };
  }
  const fetched = listWhisperModels().flatMap((model) => (model.installed ? model.name : []));
  const models = `model ${audio.whisper_model}; fetched: ${fetched.join(", ") || "none"}`;
  return { name, ok: true, detail: `${program ?? "built on first use"}; ${models}` };
}

async function voicesStatus(settings: Settings): Promise<AudioStatus> {
  const [espeak, say] = [await listEspeakVoices(), await listSayVoices()];
  const piper = espeak.length > 0 ? await listKnownPiperVoices(settings) : [];
  const found = [
    ...(settings.audio.speech_url ? ["a speech server"] : []),
    ...piper.filter((voice) => !needsDownload(voice)).map((voice) => `Piper ${voice.name}`),
    ...(say.length > 0 ? [`say (${say.length} voices)`] : []),
    ...(espeak.length > 0 ? [`espeak-ng (${espeak.length} voices)`] : []),
  ];
  return { name: "voices", ok: found.length > 0, detail: found.join(", ") || "none: install espeak-ng" };
}

/** For `isoglot doctor`. It downloads nothing. */
export function audioStatus(settings: Settings): Promise<AudioStatus[]> {
  return Promise.all([ffmpegStatus(), whisperStatus(settings), voicesStatus(settings)]);
}
