import { type Box, groupBy, type StageContext } from "@isoglot/model";
import { aspectOf, heightOf } from "../geometry/box.js";
import { indexBoxes } from "../geometry/box-index.js";
import { best, median, near, sum } from "../geometry/statistics.js";
import { findWay, showsWayUp, wayInLanguage } from "./choose-reading.js";
import { combineLines } from "./combine-lines.js";
import { cutLine, guttersIn, rulesThrough } from "./cut-lines.js";
import { type Candidate, findLines, isConvincing } from "./find-lines.js";
import { findWalls } from "./find-walls.js";
import type { Scene } from "./gray.js";
import { inOneGreekSpelling, isPlainlyLatin } from "./mend-words.js";
import { type Detection, sharedSlant } from "./neural/detect.js";
import type { Network } from "./neural/network.js";
import { findQuickerModel } from "./quicker-model.js";
import { CLEARLY_BETTER, readInWay } from "./read-in-way.js";
import { createLineReader, meanConfidence, type ReadLine } from "./read-line.js";
import type { Reading, Way } from "./try-way.js";

/** A picture, and what has been found in it so far. */
export interface Sight {
  scene: Scene;
  seen?: { network: Network; detections: Detection[] };
  byShape?: ReturnType<typeof findLines>;
}

export interface LinesRead {
  lines: ReadLine[];
  /** They look like text, and read as noise. */
  unreadable: ReadLine[];
  /** How most of them were read. */
  way: Way;
  /** Rules and edges, by the angle of their frame. */
  walls: Map<number, Box[]>;
}

/** A scrap that hardly looks like text has to read this much better than a line that does. */
const DOUBT = 30;
/** What the detector passed over is text only where it reads this well. */
const SURE_OF_A_SCRAP = 90;
/** In heights. A shorter mark that reads as nothing is an icon, and no word that was missed. */
const SHORTEST_WORD = 1.6;
const SURELY_DETECTED = 0.75;
/** So many letters in a row are text, whatever the detector says. */
const LETTERS_OF_A_SURE_LINE = 15;
/** Lines that read worse than this may be in another script, */
const FOREIGN = 80;
/** which is looked for once they are this many heights long in all. */
const WORTH_ANOTHER_SCRIPT = 6;
/** Thai fits overprinted Latin letters nearly this well. */
const SURE_OF_A_SECOND_SCRIPT = 75;

const lettersIn = (lines: readonly Candidate[]) =>
  sum(lines.filter(isConvincing).map(({ letters }) => letters));

function isPromising(line: Candidate): boolean {
  if (line.detected !== undefined) return line.detected > 0 && aspectOf(line) >= SHORTEST_WORD;
  return isConvincing(line) || (line.likeness > 0.2 && line.height >= 14);
}

/** Reading is the costly step, so specks far smaller than the page's text are not read. */
function withoutSpecks(lines: Candidate[]): Candidate[] {
  const usual = median(lines.filter(isConvincing).map(({ height }) => height));
  const isShortWord = ({ letters, likeness, height }: Candidate) =>
    letters > 1 && likeness > 0.22 && height >= 9;
  return lines.filter(
    (line) => isConvincing(line) || isShortWord(line) || line.height > Math.min(0.45 * usual, 18),
  );
}

function isText({ shape, text, confidence }: ReadLine, least: number, isTrusted: boolean): boolean {
  const characters = text.match(/[\p{L}\p{N}]/gu)?.length ?? 0;
  if (shape.detected === 0 && !isTrusted)
    return characters > 0 && confidence >= Math.max(least, SURE_OF_A_SCRAP);
  if (shape.detected && characters === 1) return confidence >= Math.min(least + DOUBT, 2 * least);
  if (isTrusted) return characters > 1 && confidence >= least;
  const isTiny = heightOf(shape) < 9 || shape.angle >= 45;
  const fewest = /[\p{sc=Han}\p{sc=Hangul}]/u.test(text) || (!isTiny && confidence > 90) ? 1 : 2;
  const doubt = characters > 3 ? DOUBT / 2 : isTiny ? 1.5 * DOUBT : DOUBT;
  return characters >= fewest && confidence >= Math.min(least + doubt, 2 * least);
}

/** The lines that are text by their shape, or by their place at the end of a paragraph. */
function findTrusted(lines: readonly ReadLine[]): Set<ReadLine> {
  const find = indexBoxes(
    lines.filter(({ shape, confidence }) => isConvincing(shape) && confidence > 80).map(({ shape }) => shape),
  );
  const endsParagraph = (shape: Candidate) =>
    find({ ...shape, top: shape.top - shape.height }).some(
      (above) =>
        above.angle === shape.angle &&
        near(above.left, shape.left, 0.5 * above.height) &&
        near(above.height, shape.height, 0.4 * above.height),
    );
  const isSure = (shape: Candidate) =>
    shape.detected === 0
      ? isConvincing(shape) && shape.letters >= LETTERS_OF_A_SURE_LINE
      : isConvincing(shape);
  return new Set(lines.filter(({ shape }) => shape.detected || isSure(shape) || endsParagraph(shape)));
}

function weightOf(lines: readonly Candidate[]): number {
  return sum(lines.map(({ blobs, likeness }) => likeness * sum(blobs.map(({ area }) => area))));
}

/** A sign in two scripts: the lines that read badly in the first are tried in the others. */
async function inSecondScript(lines: ReadLine[], way: Way, reading: Reading): Promise<ReadLine[]> {
  const failed = lines.filter(
    (line) => line.shape.detected && line.confidence < FOREIGN && !isPlainlyLatin(line),
  );
  const shapes = failed
    .map(({ shape }) => shape)
    .filter((shape) => isConvincing(shape) && !way.hopeless?.includes(shape));
  if (reading.context.from || !way.model.network || sum(shapes.map(aspectOf)) < WORTH_ANOTHER_SCRIPT)
    return lines;
  const other = await findWay(shapes, { ...reading, isRightWayUp: lines.some(showsWayUp) });
  if (other.model.network || other.score < SURE_OF_A_SECOND_SCRIPT) return lines;
  const better = async (line: ReadLine) => {
    const again = failed.includes(line) ? await readInWay([line.shape], other, reading) : [];
    return meanConfidence(again) > line.confidence + CLEARLY_BETTER ? again : line;
  };
  return (await Promise.all(lines.map(better))).flat();
}

/** One ideograph is what a recogniser makes of many an icon, so it counts only among others. */
function withoutLoneIdeographs(lines: ReadLine[], { from = "" }: StageContext): ReadLine[] {
  const isAmongOthers = /^(zh|ja|ko)/.test(from) || lines.some(({ text }) => /\p{Lo}.*\p{Lo}/u.test(text));
  return isAmongOthers ? lines : lines.filter(({ text }) => !/^\P{L}*\p{Lo}\P{L}*$/u.test(text));
}

/** Whether what could not be read is more than an icon, an arrow or a row of dashes. */
function isMissed({ shape, text, confidence }: ReadLine): boolean {
  if (shape.detected === undefined) return true;
  const isWordLike =
    aspectOf(shape) >= SHORTEST_WORD && (shape.blobs.length > 1 || shape.detected > SURELY_DETECTED);
  return isWordLike && (confidence < FOREIGN || /\p{L}/u.test(text));
}

async function readShapes(shapes: Candidate[], reading: Reading): Promise<Omit<LinesRead, "walls">> {
  const { context } = reading;
  const seenIn = (lines: Candidate[]) => sum(lines.filter(({ detected }) => detected).map(aspectOf));
  const [main = [], crosswise = []] = [
    shapes.filter(({ angle }) => angle < 45),
    shapes.filter(({ angle }) => angle >= 45),
  ].sort((a, b) => seenIn(b) - seenIn(a) || lettersIn(b) - lettersIn(a) || weightOf(b) - weightOf(a));
  // Trying every script on scraps would fetch every pack for a photograph.
  const language = context.from ?? (main.some(isPromising) ? undefined : "en");
  const way = await (language ? wayInLanguage(main, language, reading) : findWay(main, reading));
  const quicker = await findQuickerModel(main, way, reading);
  const all = await inSecondScript(await readInWay(main, { ...way, quicker }, reading), way, reading);
  if (crosswise.length > 0) {
    const crosswiseWay = await wayInLanguage(crosswise, way.language, reading);
    all.push(...(await readInWay(crosswise, crosswiseWay, reading)));
  }
  const least = context.settings.ocr.min_confidence;
  const trusted = findTrusted(all);
  const lines = all.filter((line) => isText(line, least, trusted.has(line)));
  const unreadable = [...trusted].filter((line) => !isText(line, least, true) && isMissed(line));
  // The sample may have come from the lesser of two scripts.
  const byNeural = lines.filter(({ model }) => model.network);
  const amountOf = (some: ReadLine[]) => sum(some.map(({ text }) => text.length));
  const model = !way.model.network && amountOf(byNeural) > amountOf(lines) / 2 ? reading.neural : undefined;
  const mostly = model ? { ...way, model, language: "en" } : way;
  return { lines: inOneGreekSpelling(withoutLoneIdeographs(lines, context)), unreadable, way: mostly };
}

/** Finds and reads a picture's lines, in whichever directions they run. */
export async function readLines(
  { scene, seen, byShape = findLines(scene.gray, seen && sharedSlant(seen.detections)) }: Sight,
  context: StageContext,
  pageCount: number,
): Promise<LinesRead | undefined> {
  const { gray } = scene;
  const likely = withoutSpecks(byShape.lines);
  const whole = seen ? combineLines(gray, { ...byShape, lines: likely }, seen.detections) : likely;
  const walls = new Map<number, Box[]>();
  const shapes = [...groupBy(whole, ({ angle }) => angle)].flatMap(([angle, level]) => {
    const around = findWalls(gray, level, angle);
    walls.set(angle, around);
    const find = indexBoxes(level);
    return level.flatMap((line) => cutLine(line, [...rulesThrough(line, around), ...guttersIn(line, find)]));
  });
  if (shapes.length === 0) return undefined;
  const read = createLineReader(scene, context.signal);
  const neural = seen && ({ name: "neural", network: seen.network } as const);
  const found = { ...(await readShapes(shapes, { read, gray, context, neural, pageCount })), walls };
  const tallest = best(shapes.filter(isPromising), heightOf);
  if (
    seen ||
    found.lines.length > 0 ||
    !tallest ||
    tallest.angle !== 0 ||
    heightOf(tallest) < 0.6 * gray.height
  )
    return found;
  // The picture is cut close around one line, such as a shop's sign, in lettering that Tesseract cannot read.
  const across = { ...tallest, left: 1, right: gray.width - 1 };
  return { ...found, unreadable: [await read(across, found.way.model)] };
}
