import { IsoglotError } from "@isoglot/model";

const RANGE = /^(\d*)\s*(?:([-–])\s*(\d*))?$/;

/** The indices, from 0, of the pages that "1-3,7,10-" names. A range may reach past the end. */
export function choosePages(ranges: string | undefined, count: number): number[] {
  const all = Array.from({ length: count }, (_, index) => index);
  if (ranges === undefined) return all;
  const bounds = ranges.split(",").map((range) => {
    const [, from, dash, to] = RANGE.exec(range.trim()) ?? [];
    const first = from ? Number(from) : 1;
    const last = dash ? (to ? Number(to) : Infinity) : first;
    if (!(from || to) || first < 1 || last < first) {
      throw new IsoglotError(
        "invalid-setting",
        `pages must be numbers and ranges such as 1-3,7, not "${ranges}".`,
      );
    }
    return { first, last };
  });
  const chosen = all.filter((index) => bounds.some(({ first, last }) => index + 1 >= first && index < last));
  if (chosen.length > 0) return chosen;
  throw new IsoglotError(
    "usage",
    `pages asks for ${ranges}, but the PDF has ${count} ${count === 1 ? "page" : "pages"}.`,
  );
}
