/** Levels are measured this many times a second. */
export const FRAME_RATE = 100;
export const SILENCE_DB = -100;

/** A second-order filter: the numerator's three coefficients, then the denominator's last two. */
type Biquad = [number, number, number, number, number];

// The two stages follow the K-weighting of ITU-R BS.1770, so that equal levels sound equally loud.
// The high-pass lies above the standard's 38 Hz, to keep mains hum and rumble out of the pauses.
const HIGH_PASS_HZ = 70;
const SHELF_HZ = 1682;
const SHELF_GAIN = 10 ** (4 / 20);

/** The bilinear transform of (high·s² + band·√2·s + low) / (s² + √2·s + 1). */
function biquad(rate: number, hertz: number, high: number, band: number, low: number): Biquad {
  const k = Math.tan((Math.PI * hertz) / rate);
  const scale = 1 + Math.SQRT2 * k + k * k;
  return [
    (high + band * Math.SQRT2 * k + low * k * k) / scale,
    (2 * (low * k * k - high)) / scale,
    (high - band * Math.SQRT2 * k + low * k * k) / scale,
    (2 * (k * k - 1)) / scale,
    (1 - Math.SQRT2 * k + k * k) / scale,
  ];
}

/** Keeps a filter's state out of the subnormal numbers during silence, where arithmetic is very slow. */
const TINY = 1e-20;

function filterOf([b0, b1, b2, a1, a2]: Biquad): (samples: Float32Array) => Float32Array {
  let carried: [number, number] = [0, 0];
  return (samples) => {
    const filtered = new Float32Array(samples.length);
    let [first, second] = carried;
    for (let index = 0; index < samples.length; index++) {
      const input = samples[index] ?? 0;
      const output = b0 * input + first + TINY;
      first = b1 * input - a1 * output + second;
      second = b2 * input - a2 * output;
      filtered[index] = output;
    }
    carried = [first, second];
    return filtered;
  };
}

/** Measures sound that arrives in pieces. */
export class LevelMeter {
  /** Of each whole frame so far, in decibels. */
  readonly levels: number[] = [];
  private readonly filters: ((samples: Float32Array) => Float32Array)[];
  private readonly rate: number;
  private energy = 0;
  /** In samples times frames per second, since a frame need not be a whole number of samples. */
  private filled = 0;

  constructor(rate: number) {
    this.rate = rate;
    this.filters = [
      filterOf(biquad(rate, SHELF_HZ, SHELF_GAIN, Math.sqrt(SHELF_GAIN), 1)),
      filterOf(biquad(rate, HIGH_PASS_HZ, 1, 0, 0)),
    ];
  }

  add(samples: Float32Array): this {
    const weighted = this.filters.reduce((sound, filter) => filter(sound), samples);
    for (let index = 0; index < weighted.length; index++) {
      this.energy += (weighted[index] ?? 0) ** 2;
      this.filled += FRAME_RATE;
      if (this.filled < this.rate) continue;
      this.levels.push(Math.max(SILENCE_DB, 10 * Math.log10((this.energy * FRAME_RATE) / this.rate)));
      this.filled -= this.rate;
      this.energy = 0;
    }
    return this;
  }
}

function meanLevel(levels: readonly number[]): number {
  const power = levels.reduce((sum, level) => sum + 10 ** (level / 10), 0) / levels.length;
  return power > 0 ? 10 * Math.log10(power) : SILENCE_DB;
}

const PAUSE_GATE_DB = 15;

/** How loud speech is while it sounds: its pauses do not count. */
export function speechLevel(levels: readonly number[]): number {
  const gate = meanLevel(levels) - PAUSE_GATE_DB;
  return meanLevel(levels.filter((level) => level > gate));
}
