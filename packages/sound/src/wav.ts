/** Mono sound, with samples from −1 to 1. */
export interface Sound {
  rate: number;
  samples: Float32Array;
}

const PCM = 1;
const FULL_SCALE = 32_768;

/** What comes before this many bytes of 16-bit mono samples. */
export function wavHeader(size: number, rate: number): Buffer {
  const header = Buffer.from("RIFF....WAVEfmt ....................data....");
  header.writeUInt32LE(header.length - 8 + size, 4);
  header.writeUInt32LE(16, 16);
  header.writeUInt16LE(PCM, 20);
  header.writeUInt16LE(1, 22);
  header.writeUInt32LE(rate, 24);
  header.writeUInt32LE(rate * 2, 28);
  header.writeUInt16LE(2, 32);
  header.writeUInt16LE(16, 34);
  header.writeUInt32LE(size, 40);
  return header;
}

export function samplesOf(pcm: Uint8Array): Float32Array {
  const view = new DataView(pcm.buffer, pcm.byteOffset, pcm.length);
  const samples = new Float32Array(pcm.length >> 1);
  for (let index = 0; index < samples.length; index++) {
    samples[index] = view.getInt16(index * 2, true) / FULL_SCALE;
  }
  return samples;
}

/** Reads 16-bit mono WAV, as speech engines write it. Any other kind gives nothing, and is ffmpeg's to read. */
export function readPlainWav(bytes: Uint8Array): Sound | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.toString("latin1", 8, 12) !== "WAVE") return undefined;
  let rate: number | undefined;
  for (let start = 20; start <= file.length; ) {
    const [name, size] = [file.toString("latin1", start - 8, start - 4), file.readUInt32LE(start - 4)];
    // An engine that streams cannot know the size, and states a huge one or none.
    const chunk = file.subarray(start, size === 0 ? undefined : start + size);
    if (name === "data") return rate ? { rate, samples: samplesOf(chunk) } : undefined;
    if (name === "fmt " && chunk.length >= 16) {
      const plain =
        chunk.readUInt16LE(0) === PCM && chunk.readUInt16LE(2) === 1 && chunk.readUInt16LE(14) === 16;
      rate = plain ? chunk.readUInt32LE(4) : undefined;
    }
    start += size + (size % 2) + 8;
  }
  return undefined;
}
