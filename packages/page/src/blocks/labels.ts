// The labels of a diagram, a map or a card: a few words, centred and wrapped narrowly, with or without a shape around them.
import { centreX, widthOf } from "../geometry/box.js";
import { near } from "../geometry/statistics.js";
import { type Break, isClose, isInFullRows, isItem, MOST_LABEL_WORDS, type Verdict } from "./line-end.js";
import { isCentredPair } from "./runs.js";
import { pairsOf } from "./scene.js";
import { countWords, endsSentence, hasWords, wordingOf } from "./words.js";

const MOST_LINES = 4;

export function byNarrowLabel({ line, run, scene }: Break): Verdict | undefined {
  const { lines, cell } = run;
  const pairs = pairsOf(lines);
  const isNarrow =
    lines.length <= MOST_LINES &&
    lines.every(
      (each) =>
        hasWords(each) &&
        !isItem(each) &&
        !/\d/.test(each.text) &&
        countWords(each.text) < MOST_LABEL_WORDS &&
        near(centreX(each), centreX(line), line.size * scene.within.edge),
    );
  const isCentred = cell
    ? near(centreX(cell), centreX(line), line.size)
    : pairs.some(([above, next]) => isCentredPair(above, next, scene));
  if (!isNarrow || !isCentred) return undefined;
  const mayBeWrapped = pairs.every(
    ([above, next]) =>
      isClose(above, next) &&
      !endsSentence(above.text) &&
      widthOf(run) - widthOf(above) < next.opening + next.size * scene.within.space,
  );
  if (!mayBeWrapped) return undefined;
  if (pairs.some(([above, next]) => wordingOf(above, next) === "runs-on")) return "join";
  const mayBeRows = isInFullRows(run, scene, 2);
  const mayBeList = !cell && lines.every(({ text }) => countWords(text) === 1);
  return mayBeRows || mayBeList ? undefined : "join";
}
