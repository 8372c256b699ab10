import { best, sum } from "../geometry/statistics.js";

/** Something straight that runs roughly along one axis: a point of it, and how far it strays across for each unit along. */
export interface Ray {
  along: number;
  across: number;
  slope: number;
  /** How far off its slope may be. */
  tolerance: number;
  /** How much it counts when rays disagree. */
  weight: number;
}

/** Rays that meet in one point: the one that passes the origin at `offset` has the slope `slope − closing × offset`. */
export interface Pencil {
  slope: number;
  /** One over the distance to the point, and 0 where the rays are parallel. */
  closing: number;
}

/** Each pair is tried, so only so many rays propose a pencil. */
const MOST_PROPOSERS = 36;

export const offsetOf = ({ along, across, slope }: Ray): number => across - slope * along;

const missOf = (ray: Ray, { slope, closing }: Pencil) =>
  Math.abs(ray.slope - slope + closing * offsetOf(ray)) / ray.tolerance;

export const agreeing = (rays: readonly Ray[], pencil: Pencil): Ray[] =>
  rays.filter((ray) => missOf(ray, pencil) <= 1);

export function supportFor(rays: readonly Ray[], pencil: Pencil): number {
  return sum(rays.map((ray) => ray.weight * Math.max(0, 1 - missOf(ray, pencil) ** 2)));
}

/** By least squares, in which a precise ray counts for more. Rays that lie close together are taken as parallel. */
function fit(rays: readonly Ray[], leastSpread: number): Pencil {
  const total = sum(rays.map(({ tolerance }) => tolerance ** -2)) || 1;
  const mean = (measure: (ray: Ray) => number) =>
    sum(rays.map((ray) => measure(ray) / ray.tolerance ** 2)) / total;
  const [offset, slope] = [mean(offsetOf), mean((ray) => ray.slope)];
  const offsets = rays.map(offsetOf);
  if (!(Math.max(...offsets) - Math.min(...offsets) > leastSpread)) return { slope, closing: 0 };
  const variance = mean((ray) => (offsetOf(ray) - offset) ** 2);
  const closing = -mean((ray) => (offsetOf(ray) - offset) * (ray.slope - slope)) / variance;
  return { slope: slope + closing * offset, closing };
}

/** The pencil that most rays belong to, whatever the others do. */
export function findPencil(rays: readonly Ray[], leastSpread: number): Pencil {
  const heaviest = rays.toSorted((a, b) => b.weight - a.weight);
  const step = Math.ceil(rays.length / MOST_PROPOSERS);
  const proposers = heaviest.filter((_, index) => index < 4 || index % step === 0);
  const proposals = proposers.flatMap((ray, index) =>
    proposers.slice(index).map((other) => fit([ray, other], leastSpread)),
  );
  let pencil = best(proposals, (proposal) => supportFor(rays, proposal)) ?? { slope: 0, closing: 0 };
  for (let round = 0; round < 2; round++) pencil = fit(agreeing(rays, pencil), leastSpread);
  return pencil;
}
