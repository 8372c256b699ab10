// What the engine makes of a renderer's measure.
import { type Fit, groupBy, type Warning } from "@isoglot/model";

function warningFor({ name, scale, fits, runsInto, fault, keepsSize, place, segments }: Fit): Warning {
  const subject = name ? `The text of ${name}` : "The text";
  const size = `${Math.round(scale * 100)}% of its size`;
  const where = { place, segment: segments[0], ...(scale < 1 && { scale: Math.round(scale * 100) / 100 }) };
  const wrong = fits ? undefined : (fault ?? (runsInto && `runs into ${runsInto}`));
  if (wrong) {
    const message = `${subject} ${wrong}${scale < 1 ? `, even at ${size}` : ""}.`;
    return { code: "text-overflow", message, ...where };
  }
  if (fits) return { code: "text-shrunk", message: `${subject} was shrunk to ${size} to fit.`, ...where };
  const unshrunk = keepsSize ? ". Make the box larger to see all of it" : ", and is too small to shrink";
  const reason = scale < 1 ? `, even at ${size}` : unshrunk;
  return { code: "text-overflow", message: `${subject} does not fit${reason}.`, ...where };
}

/** Gives the boxes of a group one scale, and reports each that overflows and each group that shrinks. */
export function settleFits(measured: readonly Fit[]): { fits: Fit[]; warnings: Warning[] } {
  const groupOf = ({ group, box }: Fit) => group ?? box;
  const tightest = new Map<string, Fit>();
  for (const [group, members] of groupBy(measured, groupOf))
    tightest.set(
      group,
      members.reduce((least, fit) => (fit.scale < least.scale ? fit : least)),
    );
  const isReported = (fit: Fit) =>
    fit.speed === undefined && (!fit.fits || (fit.scale < 1 && tightest.get(groupOf(fit)) === fit));
  return {
    fits: measured.map((fit) => ({ ...fit, scale: tightest.get(groupOf(fit))?.scale ?? fit.scale })),
    warnings: measured.filter(isReported).map(warningFor),
  };
}
