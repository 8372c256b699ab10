import type { Warning } from "@isoglot/model";
import { NOT_READ } from "../inner-pictures/hand-back.js";
import { toRanges } from "./pieces.js";

const MESSAGES = {
  pictures: NOT_READ.message,
  comments: "Comments are not translated.",
  fields: "Form fields keep their values, choices and tooltips, which are data.",
  hidden:
    "Text that a reader does not show (covered, cropped, invisible or in a hidden layer) is not translated.",
  clipping: "Letters that are filled with a picture or a gradient are not translated.",
  unreadable: "The file does not say which characters some glyphs are, so those are kept as they are.",
};

/** Something on a page that may hold words and is left as it is. */
export type Omission = keyof typeof MESSAGES;

function describePages(indices: number[]): string {
  const bounds = toRanges(indices);
  const ranges = bounds.flatMap((first, at) => {
    const end = bounds[at + 1] ?? 0;
    return at % 2 ? [] : end > first + 1 ? `${first + 1}-${end}` : `${end}`;
  });
  return `${indices.length === 1 ? "page" : "pages"} ${ranges.join(",")}`;
}

/** One warning for each kind, however many pages have it. */
export function reportOmissions(pages: readonly { index: number; omissions: Omission[] }[]): Warning[] {
  return Object.entries(MESSAGES).flatMap(([kind, message]) => {
    const indices = pages.flatMap(({ index, omissions }) =>
      omissions.some((each) => each === kind) ? index : [],
    );
    const advice = kind === "pictures" ? NOT_READ : { message };
    return indices.length > 0 ? { code: "text-skipped", ...advice, place: describePages(indices) } : [];
  });
}
