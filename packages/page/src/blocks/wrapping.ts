// The last and weakest evidence: whether the next word had room, and whether the sentence goes on.

import { widthOf } from "../geometry/box.js";
import { near, shareOf } from "../geometry/statistics.js";
import {
  ALIGNED,
  after,
  type Break,
  DEEPEST_HANG,
  isClose,
  isInFullRows,
  isItem,
  MOST_LABEL_WORDS,
  type Verdict,
  wouldShowSpace,
} from "./line-end.js";
import { WIDEST_HEADING } from "./measure.js";
import type { PageLine } from "./page.js";
import { isCentredIn, isCentredPair } from "./runs.js";
import { isWide, LONG_LINE, pairsOf, startOf } from "./scene.js";
import {
  countWords,
  endsSentence,
  hasWords,
  isInCapitals,
  isInTitleCase,
  isUnfinished,
  keySignOf,
  opensWithLink,
  plainlyRunsOn,
  startsCaseless,
  startsLower,
  stopsInSentence,
  wordingOf,
} from "./words.js";

/** In one item of a list. */
const MOST_COMMAS = 2;
/** Fewer may be as long as the one above by chance. */
const FLUSH_LINES = 3;
/** In ems. Chinese and Japanese lines end unevenly by this much, where signs hang over the margin or may not open a line. */
const UNEVEN_END = 3;

/** Three or more lines that each open like a sentence and all end alike are a list, however even they are. */
export function isList({ run, open, scene }: Break): boolean {
  const { lines, cell } = run;
  if (lines.length < 3 || (cell && !isInFullRows(run, scene)) || isItem(open[0] as PageLine)) return false;
  if (lines.some(({ text }) => startsCaseless(text) || isInCapitals(text))) return false;
  // A row of names or keywords is wrapped like any sentence.
  if (lines.slice(0, -1).every((line) => isWide(line) && line.text.split(",").length > MOST_COMMAS + 1))
    return false;
  const ends = shareOf(lines, ({ text }) => endsSentence(text));
  return (
    (ends === 0 || ends === 1) &&
    pairsOf(lines).every(([above, line]) => wordingOf(above, line) !== "runs-on")
  );
}

/** Every line opens with a small letter or a quantity and none ends in a comma or stop, so small letters say nothing. */
function isListInLowerCase({ run: { lines, cell } }: Break): boolean {
  return (
    lines.length > 2 &&
    !cell &&
    lines.every(
      (line) => startsLower(line.text.replace(/^\d+ /, "")) && !isWide(line) && !/[.,;-]$/.test(line.text),
    )
  );
}

/** The line above opens its paragraph with a small letter too, so that of the next says nothing. */
function opensInLowerCase({ above, open, run }: Break): boolean {
  return open.length === 1 && startsLower(above.text) && !run.hasMargin && !/[,;]|\. |-$/.test(above.text);
}

/** The words go on. Where the line had room, its author broke it, be it in a sentence or between two entries. */
function byRunningOn(at: Break): Verdict {
  const { above, line, open, run, scene, fullness } = at;
  const isByHand = fullness === "loose" || (!above.spaceFollows && wouldShowSpace(at));
  if (fullness !== "full" && opensInLowerCase(at)) return isByHand ? "cut" : "doubt";
  if (!isByHand || /\p{L}-$/u.test(above.text)) return "join";
  const reachesMargin = run.hasMargin && run.right - above.right < line.size * UNEVEN_END;
  if (reachesMargin && /[，、]$/.test(above.text)) return "join";
  if (!startsLower(line.text) && !line.opensWithSymbol && /[,，、،]$/.test(above.text)) return "doubt";
  const isTitle = run.lines.length === 2 || isCentredPair(above, line, scene);
  const isOneSentence =
    isUnfinished(above.text) ||
    opensWithLink(line.text) ||
    open.length > 1 ||
    after(at).some(({ text }) => endsSentence(text));
  return isTitle || isOneSentence ? "join" : "doubt";
}

/** Other lines around the break show sentences that are wrapped. */
function isInProse(at: Break): boolean {
  const next = after(at).slice(0, 2);
  return [...pairsOf(at.open), ...pairsOf(next)].some(
    ([above, line]) => plainlyRunsOn(above, line) && widthOf(above) > widthOf(at.run) / 2,
  );
}

/** The line above is flush at both ends with the next ones, which the last of a paragraph is not. */
function isJustified(at: Break): boolean {
  const { above, scene } = at;
  const next = after(at).slice(0, FLUSH_LINES);
  const tolerance = above.size * scene.within.edge;
  return (
    next.length === FLUSH_LINES &&
    next.every(({ left, right }) => near(left, above.left, tolerance) && near(right, above.right, tolerance))
  );
}

/** Capitals hide where a phrase starts. Short lines of them that make no sentence are as often several names. */
function mayBeLetterhead({ above, line, run }: Break): boolean {
  return (
    !run.cell &&
    !run.lines.some(({ text }) => endsSentence(text)) &&
    widthOf(run) < line.size * LONG_LINE &&
    [above, line].every((each) => isWide(each) && isInCapitals(each.text)) &&
    !isUnfinished(above.text.toLowerCase()) &&
    !opensWithLink(line.text.toLowerCase())
  );
}

/** Under a name, a title page centres a role and an office. Each line is broken by hand, though one may be full by chance. */
function mayBeCredits({ above, line, run, scene }: Break): boolean {
  const pairs = pairsOf(run.lines);
  const isBrokenEarly = ([upper, lower]: (typeof pairs)[number]) =>
    widthOf(upper) < widthOf(lower) * WIDEST_HEADING;
  return (
    isCentredIn(run, above, line, scene) &&
    [above, line].every(({ text }) => isInTitleCase(text)) &&
    pairs.every(([upper, lower]) => wordingOf(upper, lower) !== "runs-on") &&
    pairs.slice(0, run.lines.indexOf(above)).some(isBrokenEarly)
  );
}

/** An indented line may have the same middle as the next by chance. */
function isFlushWithNext(at: Break): boolean {
  const [line, next] = after(at) as [PageLine, PageLine?];
  return (
    next !== undefined &&
    near(startOf(next, line), startOf(line, line), line.size * ALIGNED) &&
    !isCentredPair(line, next, at.scene)
  );
}

export function byWrapping(at: Break): Verdict {
  const { above, line, open, run, wording, fullness } = at;
  if (fullness === "short") return "cut";
  const isCentred = isCentredIn(run, above, line, at.scene);
  const isVerse =
    isCentred &&
    !isFlushWithNext(at) &&
    fullness !== "full" &&
    /,$/.test(above.text) &&
    /^\p{Lu}/u.test(line.text);
  if (isVerse) return "doubt";
  if (isListInLowerCase(at)) {
    if (isInFullRows(run, at.scene) && countWords(above.text) < MOST_LABEL_WORDS) return "cut";
    if (fullness !== "full") return "doubt";
  }
  if (wording === "runs-on") return byRunningOn(at);
  if (fullness === "loose")
    return (plainlyRunsOn(above, line) || (wording === "silent" && isInProse(at))) &&
      isWide(above) &&
      run.hasMargin &&
      widthOf(run) - widthOf(above) < line.size * DEEPEST_HANG
      ? "join"
      : "cut";
  // A paragraph of sentences does not end in a few words without a stop.
  const isHeading = !endsSentence(line.text) && widthOf(line) < widthOf(above) * WIDEST_HEADING;
  if (
    wording === "ended" &&
    /[.!?]["”]?$/.test(above.text) &&
    isHeading &&
    /^\p{Lu}.*\p{L}$/u.test(line.text)
  )
    return "cut";
  const [first] = open as [PageLine];
  // The text of an item goes on under its own start, not under its bullet.
  const hangs =
    (open.length === 1 &&
      isWide(above) &&
      !isCentred &&
      fullness === "full" &&
      startOf(line, line) - startOf(first, line) > line.size * ALIGNED) ||
    (isItem(first) &&
      startOf(line, line) - startOf(first, line) > (first.startsItem ? -1 : 1) * line.size * ALIGNED);
  if (hangs && (fullness === "full" || isWide(above))) return "join";
  if (isList(at)) return wording === "silent" && fullness === "full" && isWide(above) ? "doubt" : "cut";
  const isLong = widthOf(above) > line.size * LONG_LINE;
  if (mayBeLetterhead(at) || mayBeCredits(at)) return "doubt";
  if (fullness === "full" && (isWide(above) || run.cell)) return "join";
  if (wording === "ended")
    return (open.length > 1 || isWide(above) || isJustified(at)) && isInProse(at) ? "join" : "cut";
  const endsLater = after(at).some(({ text }) => endsSentence(text));
  if (plainlyRunsOn(above, line) || (isInProse(at) && (endsLater || isWide(above) || open.length === 1)))
    return "join";
  if (endsLater && stopsInSentence(above.text)) return "join";
  if (isLong && !isCentred) return "join";
  if (/\d$/.test(above.text) || keySignOf(above.text)) return "cut";
  return hasWords(line) &&
    (isWide(above) || (fullness === "full" && isClose(above, line) && countWords(above.text) > 1))
    ? "doubt"
    : "cut";
}
