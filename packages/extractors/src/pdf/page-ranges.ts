import { IsoglotError, parsePageRanges } from "@isoglot/model";

/** The indices, from 0, of the pages that "1-3,7,10-" names. A range may reach past the end. */
export function choosePages(ranges: string | undefined, count: number, setting = "pages"): number[] {
  const all = Array.from({ length: count }, (_, index) => index);
  if (ranges === undefined) return all;
  const bounds = parsePageRanges(ranges, setting);
  const chosen = all.filter((index) => bounds.some(({ first, last }) => index + 1 >= first && index < last));
  if (chosen.length > 0) return chosen;
  const lack = `the PDF has ${count} ${count === 1 ? "page" : "pages"}.`;
  throw new IsoglotError("usage", {
    message: `${setting} asks for ${ranges}, but ${lack}`,
    remedy: { cause: `You chose ${ranges}, but ${lack}`, fixes: [{ kind: "set", setting }] },
  });
}
