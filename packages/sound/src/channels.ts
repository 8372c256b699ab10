/** Every usual layout of five or more channels has its centre third, and that is where dialogue goes. */
const SURROUND_CHANNELS = 5;

const eachChannel = (channels: number) => Array.from({ length: channels }, (_, index) => `c${index}`);

/** The ffmpeg filter that mixes a recording down to the one channel that is heard. */
export function toMono(channels: number): string {
  if (channels >= SURROUND_CHANNELS) return "pan=mono|c0=c2+0.5*c0+0.5*c1";
  return `pan=mono|c0<${eachChannel(channels).join("+")}`;
}

/** The filter that copies one channel to all of a layout's. */
export function toEveryChannel(layout: string, channels: number): string {
  return [`pan=${layout}`, ...eachChannel(channels).map((channel) => `${channel}=c0`)].join("|");
}

/** The filter that places a voice in a layout, so that `toMono` would give it back as loud as it was. */
export function toVoiceChannels(layout: string, channels: number): string {
  return channels >= SURROUND_CHANNELS ? `pan=${layout}|c2=c0` : toEveryChannel(layout, channels);
}
