import type { PageLine } from "./page.js";
import { isWide } from "./scene.js";
import { plainlyRunsOn } from "./words.js";

/** Of the line ends in mid-sentence: tags that part more than these were given line by line. */
const MOST_CUT_SENTENCES = 0.2;

/** Whether a page's structure tags follow its paragraphs. Converters often tag each line as one. */
export function hasSaneTags(stacks: readonly PageLine[][]): boolean {
  let [wraps, cuts] = [0, 0];
  for (const stack of stacks) {
    for (const [index, line] of stack.slice(1).entries()) {
      const above = stack[index] as PageLine;
      if (!above.tag || !line.tag || !isWide(above) || !plainlyRunsOn(above, line)) continue;
      wraps++;
      if (above.tag.id !== line.tag.id && line.tag.kind !== "cell") cuts++;
    }
  }
  return cuts <= wraps * MOST_CUT_SENTENCES;
}
