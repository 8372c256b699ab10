export { toEveryChannel, toMono, toVoiceChannels } from "./channels.js";
export {
  fileInput,
  findEncoder,
  firstComplaint,
  hasPicture,
  type Media,
  type MediaStream,
  probeMedia,
  requireFfmpeg,
  runFfmpeg,
} from "./ffmpeg.js";
export { FRAME_RATE, LevelMeter, SILENCE_DB, speechLevel } from "./levels.js";
export { audioThreads, createModelQueue } from "./threads.js";
export { readPlainWav, type Sound, samplesOf, wavHeader } from "./wav.js";
