/** Shares of the source's size: in steps of 2% down to 60%, and then by a twentieth at a time down to 3%. */
const SCALES = [
  ...Array.from({ length: 21 }, (_, step) => (100 - step * 2) / 100),
  ...Array.from({ length: 58 }, (_, step) => 0.6 * 0.95 ** (step + 1)),
];

/** The largest share of its size at which something fits. The least, if none does. */
export function largestScale(fitsAt: (scale: number) => boolean): number {
  if (fitsAt(1)) return 1;
  let [tooLarge, enough] = [0, SCALES.length - 1];
  while (enough - tooLarge > 1) {
    const middle = (tooLarge + enough) >> 1;
    if (fitsAt(SCALES[middle] as number)) enough = middle;
    else tooLarge = middle;
  }
  return SCALES[enough] as number;
}
