import type { Box } from "@isoglot/model";
import { overlapX, union, widthOf } from "../geometry/box.js";
import type { BlockKind } from "./page.js";
import { NARROWEST_COLUMN, PROSE_WIDTH, ratioOf } from "./scene.js";
import { endsSentence, isUnfinished, markerOf, startsCaseless, startsLower } from "./words.js";

/** A paragraph, or as much of one as stands in one column. */
export interface Stretch {
  page: number;
  angle: number;
  kind: BlockKind;
  text: string;
  lines: readonly Box[];
  size: number;
  /** It opens with a bullet or an indent. */
  opensAnew: boolean;
  /** The width that its lines may take, where that is known to be more than they do. */
  measure?: number;
  /** The file ends its last line as it ends those that it wraps. */
  endsInWrap?: boolean;
  estimated: boolean;
}

/** Footnotes, captions and running heads may come between the two halves of a paragraph. */
const FARTHEST_SEQUEL = 25;
/** Of its column: a last line this long may have been full. */
const FULL_SHARE = 0.75;
/** In ems, above its paragraph. */
const HEADING_REACH = 1.5;
/** As ratios. */
const SAME_SIZE = { exact: 1.04, estimated: 1.15 };
const SAME_COLUMN_WIDTH = 1.3;

const spanOf = ({ lines }: Stretch) => widthOf(union(lines));
const isColumn = (one: Stretch) =>
  one.kind !== "cell" &&
  spanOf(one) > one.size * (one.lines.length > 2 ? NARROWEST_COLUMN : PROSE_WIDTH) &&
  one.lines.length > 1;

function endsFull(one: Stretch): boolean {
  const last = widthOf(one.lines.at(-1) as Box);
  if (isColumn(one)) return last > spanOf(one) * FULL_SHARE;
  return last > one.size * PROSE_WIDTH && last > (one.measure ?? 0) * FULL_SHARE;
}

/** It is made of sentences, and its last has no end. */
const stopsShort = (one: Stretch) => isColumn(one) && /[.!?] \p{Lu}.*\p{Ll}$/u.test(one.text);

function breaksOff(one: Stretch): boolean {
  if (one.kind === "cell" || endsSentence(one.text.replace(/\ufffc$/, ""))) return false;
  return endsFull(one) || stopsShort(one) || (one.endsInWrap === true && isColumn(one));
}

function opensMidSentence(one: Stretch, before: Stretch): boolean {
  const { text } = one;
  if (one.opensAnew || one.kind === "cell" || markerOf(text)) return false;
  if (startsLower(text) && before.endsInWrap && one.lines.length > 1) return true;
  if (startsLower(text)) return isColumn(one) || endsSentence(text) || spanOf(one) > one.size * PROSE_WIDTH;
  if (isColumn(one) && isUnfinished(before.text) && endsFull(before)) return true;
  // Where a script has no capitals, a lone line that is no sentence may well be a heading.
  return startsCaseless(text) && endsFull(before) && (isColumn(one) || endsSentence(text));
}

/** A name or a noun opens the column. The page ends its paragraphs with stops, so the one without is cut. */
function opensWithCapital(one: Stretch, before: Stretch): boolean {
  if (one.opensAnew || one.kind !== "paragraph" || !isColumn(one) || !isColumn(before)) return false;
  const isPunctuated = endsSentence(one.text) || (stopsShort(one) && stopsShort(before));
  return (
    isPunctuated &&
    ratioOf(spanOf(one), spanOf(before)) < SAME_COLUMN_WIDTH &&
    (stopsShort(before) || before.lines.length > 2 || before.endsInWrap === true)
  );
}

function isNextColumn(first: Stretch, second: Stretch): boolean {
  if (second.page !== first.page) return second.page === first.page + 1;
  const [a, b] = [union(first.lines), union(second.lines)];
  return overlapX(a, b) < 0 && b.top < a.top + first.size;
}

function sequelOf(one: Stretch, following: readonly Stretch[]): Stretch | undefined {
  const sameSize = SAME_SIZE[one.estimated ? "estimated" : "exact"];
  const at = following.findIndex(
    (other) =>
      ratioOf(other.size, one.size) <= sameSize &&
      other.angle === one.angle &&
      (isColumn(other) || opensMidSentence(other, one)),
  );
  const sequel = following[at];
  if (!sequel || !isNextColumn(one, sequel)) return undefined;
  if (opensMidSentence(sequel, one)) return sequel;
  // A heading opens something new. A running head or foot stands further off.
  const top = union(sequel.lines).top;
  const isPreceded = following.slice(0, at).some((other) => {
    const gap = top - union(other.lines).bottom;
    const isClose = other.page === sequel.page && gap > -one.size && gap < one.size * HEADING_REACH;
    return other.size > one.size * sameSize || (isClose && other.kind !== "caption");
  });
  return !isPreceded && opensWithCapital(sequel, one) ? sequel : undefined;
}

/** Groups the parts of each paragraph that runs on into the next column or page. Takes them in reading order. */
export function joinRunOns<Item>(items: readonly Item[], describe: (item: Item) => Stretch): Item[][] {
  const stretches = items.map(describe);
  const chains = new Map<Stretch, Item[]>();
  const paragraphs: Item[][] = [];
  for (const [index, stretch] of stretches.entries()) {
    const chain = chains.get(stretch) ?? [];
    if (chain.push(items[index] as Item) === 1) paragraphs.push(chain);
    if (!breaksOff(stretch)) continue;
    const sequel = sequelOf(stretch, stretches.slice(index + 1, index + 1 + FARTHEST_SEQUEL));
    if (sequel && !chains.has(sequel)) chains.set(sequel, chain);
  }
  return paragraphs;
}
