import type { SettingGroup } from "./definition.js";

export const AUDIO_SETTINGS = {
  audio: {
    whisper_model: {
      type: "string",
      default: "small",
      help: "Whisper model: a name from `isoglot models --whisper`, a Hugging Face id, a folder or a ggml file",
      flags: ["--whisper-model <model>"],
      env: ["ISOGLOT_WHISPER_MODEL", "WHISPER_MODEL"],
    },
    threads: {
      type: "integer",
      min: 1,
      max: 256,
      help: "Threads for recognising and speaking; by default one for each core, up to 8",
      flags: ["--audio-threads <n>"],
      operational: true,
    },
    transcription_url: {
      type: "string",
      help: "Base URL of an OpenAI-compatible server that transcribes instead of the local Whisper",
      flags: ["--transcription-url <url>"],
    },
    transcription_model: {
      type: "string",
      default: "whisper-1",
      help: "Model of the transcription server; it must return segment times",
      flags: ["--transcription-model <id>"],
    },
    transcription_key: {
      type: "string",
      secret: true,
      operational: true,
      help: "API key of the transcription server; OpenAI's own takes OPENAI_API_KEY",
    },
    tts: {
      type: "string",
      choices: ["auto", "openai", "piper", "say", "espeak"],
      default: "auto",
      help: "Speech engine; auto takes the first of these that is set up and has the language",
      flags: ["--tts <engine>"],
      remote: true,
    },
    voice: {
      type: "string",
      help: "A voice of the speech engine, by name",
      flags: ["--voice <name>"],
      remote: true,
    },
    voices_folder: {
      type: "string",
      path: true,
      help: "A folder of your own Piper voices, each NAME.onnx with NAME.onnx.json",
      flags: ["--voices-folder <folder>"],
    },
    speech_url: {
      type: "string",
      help: "Base URL of an OpenAI-compatible speech server; by default OpenAI's, with OPENAI_API_KEY",
      flags: ["--speech-url <url>"],
    },
    speech_model: {
      type: "string",
      default: "gpt-4o-mini-tts",
      help: "Model of the speech server",
      flags: ["--speech-model <id>"],
    },
    speech_key: {
      type: "string",
      secret: true,
      operational: true,
      help: "API key of the speech server; OpenAI's own takes OPENAI_API_KEY",
    },
    keep_original: {
      type: "boolean",
      default: false,
      help: "Keep the original sound, turned down under the dub",
      flags: ["--keep-original"],
      remote: true,
    },
    subtitles: {
      type: "string",
      choices: ["srt", "vtt"],
      help: "Also write the translation as subtitles, beside the output",
      flags: ["--subtitles <format>"],
      remote: true,
    },
    max_minutes: {
      type: "number",
      default: 240,
      min: 0,
      help: "Longest recording",
      operational: true,
    },
  },
} as const satisfies SettingGroup;
