export { espeakSpeaker, listEspeakVoices } from "./espeak.js";
export {
  ensurePiperVoice,
  listKnownPiperVoices,
  needsDownload,
  piperSpeaker,
  piperVoiceNamed,
} from "./piper.js";
export { listSayVoices, saySpeaker } from "./say.js";
export { type Speaker, type Voice, voicesFor } from "./voice.js";
