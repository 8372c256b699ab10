import type { Format } from "./format.js";

function timeline(mime: string, name: string, extensions: string[], aliases: string[] = []): Format {
  return {
    mime,
    name,
    extensions,
    aliases,
    binary: true,
    onDisk: true,
    measured: "for wording",
    workload: "audio",
    extractor: () => import("@isoglot/extractors/audio"),
    renderer: () => import("@isoglot/renderers/timeline"),
  };
}

export const AUDIO_FORMATS: Format[] = [
  timeline("audio/mpeg", "MP3", [".mp3"], ["audio/mp3"]),
  timeline("audio/wav", "WAV", [".wav"], ["audio/x-wav", "audio/wave", "audio/vnd.wave"]),
  timeline("audio/mp4", "M4A", [".m4a", ".m4b"], ["audio/x-m4a", "audio/m4a"]),
  timeline("audio/flac", "FLAC", [".flac"], ["audio/x-flac"]),
  timeline("audio/ogg", "Ogg", [".ogg", ".opus", ".oga"], ["audio/opus", "audio/vorbis", "application/ogg"]),
  // Many recorders give an M4A the general MP4 brand.
  timeline("video/mp4", "MP4", [".mp4", ".m4v", ".m4a", ".m4b"], ["video/x-m4v"]),
  timeline("video/matroska", "Matroska", [".mkv", ".mka"], ["video/x-matroska", "audio/x-matroska"]),
  timeline("video/quicktime", "QuickTime", [".mov"]),
  timeline("video/webm", "WebM", [".webm", ".weba"], ["audio/webm"]),
];
