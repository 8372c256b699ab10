import { boxHeight, type StageContext } from "@isoglot/model";
import { indexBoxes } from "../page/box-index.js";
import { best, median, near, sum } from "../page/statistics.js";
import { findWay, type Way, wayInLanguage } from "./choose-reading.js";
import { type Candidate, findLines, isConvincing, turnedOver } from "./find-lines.js";
import type { Gray } from "./gray.js";
import { BASE_MODEL, modelFor } from "./models.js";
import { createLineReader, type LineReader, type ReadLine } from "./read-line.js";
import { withoutBullet, withoutOrnaments } from "./trim-line.js";

export interface LinesRead {
  lines: ReadLine[];
  /** They look like text, and read as noise. */
  unreadable: ReadLine[];
  /** How most of them were read. */
  way: Way;
}

/** A scrap that hardly looks like text has to read this much better than a line that does. */
const DOUBT = 30;
const WORTH_A_SECOND_TRY = 70;

const lettersIn = (lines: readonly Candidate[]) =>
  sum(lines.filter(isConvincing).map(({ letters }) => letters));

const isPromising = (line: Candidate) => isConvincing(line) || (line.likeness > 0.2 && line.height >= 14);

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
  if (isTrusted) return characters > 1 && confidence >= least;
  const isTiny = boxHeight(shape) < 9 || shape.angle >= 45;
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
  return new Set(lines.filter(({ shape }) => isConvincing(shape) || endsParagraph(shape)));
}

async function withInitial(line: ReadLine, read: LineReader): Promise<ReadLine> {
  const letter = line.shape.initial && (await read(line.shape.initial, line.model)).text.match(/\p{L}/u)?.[0];
  if (!letter) return { ...line, shape: { ...line.shape, initial: undefined } };
  return { ...line, text: letter.toUpperCase() + line.text };
}

async function readAll(shapes: Candidate[], way: Way, read: LineReader, context: StageContext) {
  const base = await modelFor("en", context);
  const readOne = async (found: Candidate) => {
    const shape = way.turned ? turnedOver(found) : found;
    const line = await read(withoutBullet(shape), way.model);
    // Names and addresses in Latin letters turn up in any language.
    if (line.confidence >= WORTH_A_SECOND_TRY || way.model.name === BASE_MODEL) return line;
    const latin = await read(line.shape, base);
    return latin.confidence > Math.max(line.confidence + 10, 60) ? latin : line;
  };
  return Promise.all(shapes.map(async (shape) => withInitial(withoutOrnaments(await readOne(shape)), read)));
}

function weightOf(lines: readonly Candidate[]): number {
  return sum(lines.map(({ blobs, likeness }) => likeness * sum(blobs.map(({ area }) => area))));
}

async function readShapes(shapes: Candidate[], read: LineReader, context: StageContext): Promise<LinesRead> {
  const [main = [], crosswise = []] = [
    shapes.filter(({ angle }) => angle < 45),
    shapes.filter(({ angle }) => angle >= 45),
  ].sort((a, b) => lettersIn(b) - lettersIn(a) || weightOf(b) - weightOf(a));
  // Trying every script on scraps would fetch every pack for a photograph.
  const language = context.from ?? (main.some(isPromising) ? undefined : "en");
  const way = await (language ? wayInLanguage(main, language, read, context) : findWay(main, read, context));
  const all = await readAll(main, way, read, context);
  if (crosswise.length > 0) {
    const crosswiseWay = await wayInLanguage(crosswise, way.language, read, context);
    all.push(...(await readAll(crosswise, crosswiseWay, read, context)));
  }
  const least = context.settings.ocr.min_confidence;
  const trusted = findTrusted(all);
  const lines = all.filter((line) => isText(line, least, trusted.has(line)));
  const unreadable = [...trusted].filter((line) => !isText(line, least, true));
  return { lines, unreadable, way };
}

/** Finds and reads a picture's lines, in whichever directions they run. */
export async function readLines(gray: Gray, context: StageContext): Promise<LinesRead | undefined> {
  const shapes = withoutSpecks(findLines(gray));
  if (shapes.length === 0) return undefined;
  const read = createLineReader(gray, context.signal);
  const found = await readShapes(shapes, read, context);
  const tallest = best(shapes.filter(isPromising), boxHeight);
  if (found.lines.length > 0 || !tallest || tallest.angle !== 0 || boxHeight(tallest) < 0.6 * gray.height)
    return found;
  // The picture is cut close around one line, such as a shop's sign, in lettering that only a vision model can read.
  const whole = { ...tallest, left: 1, right: gray.width - 1 };
  return { ...found, unreadable: [await read(whole, found.way.model)] };
}
