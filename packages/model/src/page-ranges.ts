import { IsoglotError } from "./errors.js";

const RANGE = /^(\d*)\s*(?:([-–])\s*(\d*))?$/;

/** The ranges in "1-3,7,10-", with pages counted from 1. */
export function parsePageRanges(ranges: string, setting = "pages"): { first: number; last: number }[] {
  return ranges.split(",").map((range) => {
    const [, from, dash, to] = RANGE.exec(range.trim()) ?? [];
    const first = from ? Number(from) : 1;
    const last = dash ? (to ? Number(to) : Infinity) : first;
    if ((from || to) && first >= 1 && last >= first) return { first, last };
    const rule = `must be numbers and ranges such as 1-3,7, not "${ranges}".`;
    throw new IsoglotError("invalid-setting", {
      message: `${setting} ${rule}`,
      remedy: { cause: `The pages ${rule}`, fixes: [{ kind: "set", setting }] },
    });
  });
}
