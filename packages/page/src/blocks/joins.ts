import { centreX, overlapX, widthOf } from "../geometry/box.js";
import { near, shareOf } from "../geometry/statistics.js";
import { isInFirstRow } from "./cells.js";
import { byNarrowLabel } from "./labels.js";
import {
  ALIGNED,
  after,
  type Break,
  DEEPEST_HANG,
  isClose,
  isInFullRows,
  isItem,
  isWrappedByFile,
  joins,
  MOST_LABEL_WORDS,
  type Verdict,
  wouldShowSpace,
} from "./line-end.js";
import { markBefore } from "./marks.js";
import { fullnessOf } from "./measure.js";
import type { PageLine } from "./page.js";
import { isCentredIn, isCentredPair, type Run, rowMatesIn } from "./runs.js";
import { endOf, isRuledOff, isWide, pairsOf, ratioOf, rowMatesOf, type Scene, startOf } from "./scene.js";
import {
  countWords,
  differInScript,
  endsSentence,
  hasWords,
  isInCapitals,
  isIndexEntry,
  isSentenceInCapitals,
  isStreetAndTown,
  isUnfinished,
  keySignOf,
  markerOf,
  opensWithAddress,
  plainlyRunsOn,
  startsCaseless,
  startsLower,
  wordingOf,
} from "./words.js";
import { byWrapping, isList } from "./wrapping.js";

/** Gives nothing where it has no evidence. */
type Rule = (at: Break) => Verdict | undefined;

/** Times the body's size. */
const TITLE_SIZE = 1.25;
const MOST_TITLE_LINES = 4;
/** Times the size and the spacing of the lines under it. */
const HEADING_LEAD = 1.1;
/** In ems. A line that starts further in than the next is set against the other margin. */
const DEEPEST_FIRST_INDENT = 10;
/** Measured stems count for less where strokes run every way or a line is full: the tolerance is this many times wider. */
const UNSURE_WEIGHT_LEEWAY = 1.25;

const standsAtMark = (line: PageLine, { walls }: Scene) =>
  markBefore(line, line.size, line.rightToLeft, walls) !== undefined;

/** A bullet, a number or a leader makes a line its own. */
const byMarkers: Rule = (at) => {
  const { above, line, run, wording, fullness, scene } = at;
  if (line.startsItem || above.endsInLeader) return "cut";
  // An icon may stand beside the middle line of a paragraph, and so may the round corner of its box.
  const goesOn =
    wording === "runs-on" || (run.cell !== undefined && fullness === "full" && isWrappedByFile(at));
  if (
    standsAtMark(line, scene) &&
    !isCentredPair(above, line, scene) &&
    (!goesOn || run.lines.some((other) => other !== line && standsAtMark(other, scene)))
  )
    return "cut";
  const marker = markerOf(line.text);
  if (!marker) return undefined;
  const isInList = run.lines.some((other) => other !== line && markerOf(other.text) === marker);
  // Alone, a dash or "2." may be part of a sentence.
  return isInList || wording === "ended" || fullness === "short" ? "cut" : undefined;
};

const byTags: Rule = ({ above, line, fullness, wording }) => {
  if (!above.tag || !line.tag) return undefined;
  if (above.tag.id !== line.tag.id) return "cut";
  // One tag may hold lines that were broken by hand, such as an address.
  return fullness === "full" && (wording !== "ended" || isWide(above)) && !keySignOf(line.text)
    ? "join"
    : undefined;
};

/** Numbers, formulas and listings that stand alone are in no sentence. */
const byWordless: Rule = ({ above, line, open }) => {
  if (!open.some(hasWords) && !(above.startsItem && hasWords(line))) return "cut";
  return !hasWords(line) && endsSentence(above.text) && (/:$/.test(above.text) || /^\p{P}$/u.test(line.text))
    ? "cut"
    : undefined;
};

/** A sign or a notice says the same thing in two scripts. In running text, a line in another is a quotation. */
const byScript: Rule = ({ above, line, open }) =>
  open.length === 1 && !startsLower(line.text) && differInScript(above.text, line.text) ? "cut" : undefined;

/** An index, a key or a filled-in form: lines that are built alike are entries. */
const byPattern: Rule = ({ above, line, open, run, wording }) => {
  if (run.lines.length > 2 && shareOf(run.lines, ({ text }) => isIndexEntry(text)) > 0.5)
    return /[,-]$/.test(above.text) ? "join" : "cut";
  if (isIndexEntry(above.text) && isIndexEntry(line.text) && !isWide(above)) return "cut";
  const isPrompt = /^\p{Lu}.*:$/u.test(line.text) && countWords(line.text) <= MOST_LABEL_WORDS;
  if (isPrompt && wording !== "runs-on" && open.length === 1) return "cut";
  const sign = keySignOf(line.text);
  const opensAlike = sign !== undefined && sign === keySignOf(open[0]?.text ?? "");
  if (run.hasMargin && /[，。]/.test(above.text) && plainlyRunsOn(above, line)) return undefined;
  return opensAlike && (open.length === 1 || wording !== "runs-on") ? "cut" : undefined;
};

/** In a narrow block, a name may fill its line by chance. The street and the town under it are lines of their own. */
const byAddress: Rule = (at) => {
  const { above, line, wording } = at;
  const [, next] = after(at);
  // A web address that is longer than the line above shows no margin.
  const isLoneLink = opensWithAddress(line.text) && countWords(line.text) === 1 && !next;
  if (isLoneLink && at.open.length === 1 && wording === "silent" && widthOf(line) > widthOf(above))
    return "cut";
  const isStreet = next !== undefined && isStreetAndTown(line.text, next.text) && !isUnfinished(above.text);
  return isStreet || (wording !== "runs-on" && isStreetAndTown(above.text, line.text)) ? "cut" : undefined;
};

const byLook: Rule = ({ above, line, open, scene: { within, estimated }, wording, fullness }) => {
  const [a, b] = [above.look, line.look];
  if (!a || !b || !hasWords(line) || startsLower(line.text) || (wording === "runs-on" && isWide(above)))
    return undefined;
  // A paragraph that has changed its look before may do so again at the end of a line.
  if ((wording !== "ended" || open.length > 1) && open.some(({ look }) => !look)) return undefined;
  const isInMidSentence =
    wording === "runs-on"
      ? fullness === "full" || /\p{L}$/u.test(above.text)
      : fullness === "full" && wording === "silent" && open.length > 1;
  if (estimated && isInMidSentence) return undefined;
  const isUnsure = startsCaseless(above.text) || (fullness === "full" && wording === "silent");
  const leeway = estimated && isUnsure ? UNSURE_WEIGHT_LEEWAY : 1;
  const differs =
    ratioOf(a.weight, b.weight) > within.weight * leeway ||
    Boolean(a.italic) !== Boolean(b.italic) ||
    a.color.some((level, channel) => !near(level, b.color[channel] ?? 0, within.color));
  return differs ? "cut" : undefined;
};

/** Measured sizes waver, so a heading that is only a little larger also has to stand a little apart. */
const byHeadingSize: Rule = (at) => {
  const { above, line, open, wording } = at;
  const [, next] = after(at);
  if (!next || open.length > 1 || wording === "runs-on") return undefined;
  const isLarger = above.size > Math.max(line.size, next.size) * HEADING_LEAD;
  const standsApart = line.baseline - above.baseline > (next.baseline - line.baseline) * HEADING_LEAD;
  return isLarger && standsApart ? "cut" : undefined;
};

/** A heading in capitals may be as long as the first line under it. */
const byCapitalHeading: Rule = ({ above, line, open, wording }) =>
  open.length === 1 &&
  wording === "silent" &&
  !isClose(above, line) &&
  isInCapitals(above.text) &&
  countWords(above.text) > MOST_LABEL_WORDS &&
  /\p{Ll}{3}/u.test(line.text)
    ? "cut"
    : undefined;

/** A centred caption in capitals is broken wherever its designer likes, and its stop shows that it is one sentence. */
const byCapitals: Rule = ({ above, line, run }) =>
  near(centreX(above), centreX(line), line.size) && isSentenceInCapitals(run.lines) ? "join" : undefined;

/** In a bibliography it is the further lines that are indented, and some of those plainly go on or are web addresses. */
function hangsLikeOthers({ run, line, fullness }: Break): boolean {
  const tolerance = line.size * ALIGNED;
  return (
    fullness === "full" &&
    (opensWithAddress(line.text) ||
      pairsOf(run.lines).some(
        ([above, other]) =>
          near(startOf(other, line), startOf(line, line), tolerance) &&
          startOf(other, line) - startOf(above, line) > tolerance &&
          wordingOf(above, other) !== "ended",
      ))
  );
}

const byIndent: Rule = (at) => {
  const { above, line, open, wording, scene } = at;
  const tolerance = line.size * Math.max(ALIGNED, scene.within.edge);
  const shift = startOf(line, line) - startOf(above, line);
  if (Math.abs(shift) <= tolerance) {
    // Under a paragraph of one line, an indent shows only against the line that follows.
    const [, next] = after(at);
    const isIndented =
      next && startOf(line, line) - startOf(next, line) > tolerance && plainlyRunsOn(line, next);
    return wording === "ended" && isIndented && open.length === 1 ? "cut" : undefined;
  }
  if (!hasWords(line) || !hasWords(above))
    return open.length === 1 && hasWords(above) && Math.abs(shift) < line.size * DEEPEST_HANG
      ? undefined
      : "cut";
  const edge = line.size * scene.within.edge;
  const isCentred = open.every((other) => near(centreX(other), centreX(line), edge));
  if (open.length === 1) {
    if (shift < 0)
      return -shift > line.size * DEEPEST_FIRST_INDENT && !isCentred && wording !== "runs-on"
        ? "cut"
        : undefined;
    return wording === "ended" && !isItem(above) && !isCentred && !hangsLikeOthers(at) ? "cut" : undefined;
  }
  const isRagged = !near(startOf(open.at(-2) as PageLine, line), startOf(above, line), tolerance);
  const isFlushAtEnd =
    open.length > 2 && open.every((other) => near(endOf(other, line), endOf(line, line), edge));
  // Otherwise only going round a figure moves the margin in the middle of a sentence.
  const goesOn = plainlyRunsOn(above, line) && (startsLower(line.text) || shift < 0);
  return (isCentred && (isRagged || wording !== "ended")) || (isFlushAtEnd && isRagged) || goesOn
    ? undefined
    : "cut";
};

/** Rows may be typed into one cell, a line for each. Joined, their facts would slide along the rows beside them. */
const byTypedRows: Rule = (at) => {
  const { above, line, run, scene, fullness } = at;
  const { cell } = run;
  if (!cell || fullness === "full" || isUnfinished(above.text) || isWrappedByFile(at)) return undefined;
  // Between level rules alone, nothing shows how much room a cell has.
  if (fullness === "open" && rowMatesOf(line, scene).some((mate) => overlapX(mate, cell) > 0))
    return undefined;
  const hasRowBeside = rowMatesIn(run, line, scene).some((mate) =>
    rowMatesOf(above, scene).some((upper) => overlapX(upper, mate) > 0 && !isRuledOff(upper, mate, scene)),
  );
  if (!hasRowBeside || isInFirstRow(cell, line.size, scene)) return undefined;
  return run.lines.length > 2 || at.wording === "ended" ? "cut" : "doubt";
};

/** A heading, a cell or a badge of a few words is broken wherever its designer likes. */
const byLabel: Rule = (at) => {
  const { above, line, run, scene, wording, fullness, bodySize } = at;
  const { lines, cell } = run;
  if (wording === "ended" || lines.length > MOST_TITLE_LINES || !lines.every(hasWords)) return undefined;
  const isBrief = lines.every(({ text }) => countWords(text) <= MOST_LABEL_WORDS);
  const isCentred = isCentredPair(above, line, scene);
  const hasLoneWord =
    countWords(above.text) === 1 || countWords(line.text) === 1 || startsCaseless(line.text);
  const isHeader =
    isCentredIn(run, above, line, scene) || (lines.length === 2 && hasLoneWord && isClose(above, line));
  if (cell && isBrief && isHeader && countWords(above.text) < MOST_LABEL_WORDS && !isInFullRows(run, scene))
    return "join";
  const isBadge =
    isBrief && isClose(above, line) && lines.every(({ text }) => isInCapitals(text) && !/\d/.test(text));
  if (isBadge && !lines.slice(1).some((other) => rowMatesOf(other, scene).length > 0)) return "join";
  const isTitle = line.size > bodySize * TITLE_SIZE || line.tag?.kind === "heading";
  // Centred lines with room to spare, each a phrase of its own, are as often a title and what it says of its author.
  const mayBeTwo =
    isCentred &&
    fullness === "open" &&
    countWords(line.text) >= MOST_LABEL_WORDS &&
    line.tag?.kind !== "heading";
  const isWrapped = isClose(above, line)
    ? fullness === "full" || fullness === "open"
    : fullness === "full" && countWords(above.text) > MOST_LABEL_WORDS;
  return isTitle && !mayBeTwo && !(isCentred && isList(at)) && isWrapped ? "join" : undefined;
};

/** A space at the end of a full line outranks a change of look or indent. Authors leave some after short ones. */
const byFileWrap: Rule = (at) =>
  at.fullness === "full" && hasWords(at.line) && isWrappedByFile(at) ? "wrap" : undefined;

const byDrawnSpace: Rule = (at) => {
  if (isWrappedByFile(at)) return hasWords(at.line) ? "wrap" : undefined;
  return !at.above.spaceFollows && at.wording !== "runs-on" && wouldShowSpace(at) ? "cut" : undefined;
};

/** From the best evidence to the weakest. */
const RULES = [
  byMarkers,
  byWordless,
  byTags,
  byAddress,
  byFileWrap,
  byScript,
  byPattern,
  byLook,
  byHeadingSize,
  byCapitalHeading,
  byCapitals,
  byIndent,
  byTypedRows,
  byLabel,
  byNarrowLabel,
  byDrawnSpace,
];

/** Judges each line of a run but the first: does it go on from the one above? Its neighbours are not asked. */
export function judgeRun(
  run: Run,
  scene: Scene,
  page: Pick<Break, "bodySize" | "habit" | "wrapped">,
): Map<PageLine, Verdict> {
  // A column of figures has no sentence to find, and a dense table has many such.
  if (!run.lines.some(hasWords)) return new Map(run.lines.slice(1).map((line) => [line, "cut"]));
  const verdicts = new Map<PageLine, Verdict>();
  let open = run.lines.slice(0, 1);
  for (const [above, line] of pairsOf(run.lines)) {
    const [wording, fullness] = [wordingOf(above, line), fullnessOf(above, line, run, scene, page.wrapped)];
    const at: Break = { above, line, open, run, scene, wording, fullness, ...page };
    let verdict: Verdict | undefined;
    for (const rule of RULES) verdict ??= rule(at);
    verdict ??= byWrapping(at);
    verdicts.set(line, verdict);
    open = joins(verdict) ? [...open, line] : [line];
  }
  return verdicts;
}
