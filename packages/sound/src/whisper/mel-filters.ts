/** Whisper takes 400-sample frames of 16 kHz sound, which gives 201 frequencies up to 8 kHz. */
export const FREQUENCY_BINS = 201;
const HIGHEST_HZ = 8000;

// Slaney's scale is linear up to 1 kHz, which is 15 mel, and logarithmic above.
const KNEE_HZ = 1000;
const KNEE_MEL = 15;
const LOG_STEP = Math.log(6.4) / 27;
const HIGHEST_MEL = KNEE_MEL + Math.log(HIGHEST_HZ / KNEE_HZ) / LOG_STEP;

function melToHertz(mel: number): number {
  return mel < KNEE_MEL ? (mel / KNEE_MEL) * KNEE_HZ : KNEE_HZ * Math.exp(LOG_STEP * (mel - KNEE_MEL));
}

/** Triangular filters of equal area, a row for each band. A ggml model carries them; a safetensors one does not. */
export function melFilters(bands: number): Float32Array {
  const edge = (index: number) => melToHertz((HIGHEST_MEL * index) / (bands + 1));
  return Float32Array.from({ length: bands * FREQUENCY_BINS }, (_, index) => {
    const band = Math.floor(index / FREQUENCY_BINS);
    const hertz = ((index % FREQUENCY_BINS) * HIGHEST_HZ) / (FREQUENCY_BINS - 1);
    const [low, centre, high] = [edge(band), edge(band + 1), edge(band + 2)];
    const height = Math.min((hertz - low) / (centre - low), (high - hertz) / (high - centre));
    return (Math.max(0, height) * 2) / (high - low);
  });
}
