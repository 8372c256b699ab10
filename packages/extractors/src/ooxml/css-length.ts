const POINTS_PER_UNIT: Record<string, number> = {
  pt: 1,
  in: 72,
  cm: 72 / 2.54,
  mm: 72 / 25.4,
  pc: 12,
  px: 0.75,
  emu: 1 / 12_700,
};

/** A length as CSS writes it, in points. `unit` is for one that names none. */
export function cssLength(value: string | undefined, unit = "px"): number | undefined {
  const [, number, own = unit] = /^\s*(-?[\d.]+)\s*([a-z]+)?\s*$/.exec(value ?? "") ?? [];
  const points = Number(number) * (POINTS_PER_UNIT[own] ?? Number.NaN);
  return Number.isFinite(points) ? points : undefined;
}
