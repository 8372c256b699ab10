import { centreX, heightOf, widthOf } from "../geometry/box.js";
import { cutLine, findTickBoxes } from "./cut-lines.js";
import { type Candidate, turnedOver } from "./find-lines.js";
import { withLatinWords } from "./mend-words.js";
import { BASE_MODEL, modelFor } from "./models.js";
import { isCleanReading, isLongLine } from "./quicker-model.js";
import type { LineReader, ReadLine } from "./read-line.js";
import { withoutBullet, withoutOrnaments, withoutUnreadEnds } from "./trim-line.js";
import type { Reading, Way } from "./try-way.js";

const WORTH_A_SECOND_TRY = 70;
/** Tesseract is fairly sure of a short Latin name that it reads in another alphabet. */
const WORTH_A_NEURAL_TRY = 85;
/** In heights. */
const LONGEST_NAME = 15;
/** A second reading has to be this much better, and this good. */
export const CLEARLY_BETTER = 10;
const LEAST_OF_A_SECOND_TRY = 60;

async function withInitial(line: ReadLine, read: LineReader): Promise<ReadLine> {
  const letter = line.shape.initial && (await read(line.shape.initial, line.model)).text.match(/\p{L}/u)?.[0];
  if (!letter) return { ...line, shape: { ...line.shape, initial: undefined } };
  return { ...line, text: letter.toUpperCase() + line.text };
}

/** Another way to read a line that reads badly. Tesseract does no better on a line of the neural recogniser's. */
async function secondTry({ shape, model, confidence }: ReadLine, { read, context, neural }: Reading) {
  const isShort = widthOf(shape) < LONGEST_NAME * heightOf(shape);
  if (confidence >= (neural && !model.network && isShort ? WORTH_A_NEURAL_TRY : WORTH_A_SECOND_TRY))
    return undefined;
  if (model.network) {
    // The labels of a map or a chart may run up or down.
    const isCrosswise = Math.abs(Math.sin((shape.angle * Math.PI) / 180)) > Math.SQRT1_2;
    return isCrosswise && widthOf(shape) > heightOf(shape) ? read(turnedOver(shape), model) : undefined;
  }
  // Names and addresses in Latin letters turn up in any language.
  return neural || model.name !== BASE_MODEL
    ? read(shape, neural ?? (await modelFor("en", context)))
    : undefined;
}

/** A line in the parts that its tick boxes leave. Chinese and Japanese have letters of that very shape, and no box stands inside a word. */
async function withoutTickBoxes(shape: Candidate, way: Way, { read, gray }: Reading): Promise<Candidate[]> {
  const boxes = findTickBoxes(shape, gray);
  const mayBeLetters = boxes.length > 0 && (way.model.network || /^(jpn|chi|kor)/.test(way.model.name));
  const line = mayBeLetters ? await read(shape, way.model) : undefined;
  const isIdeographic = /\p{Lo}.*\p{Lo}/u.test(line?.text ?? "");
  const isLetter = (box: (typeof boxes)[number]) =>
    line?.words.some(({ text, left, right }) => {
      const reach = isIdeographic && /^\p{Lo}+$/u.test(text) ? widthOf(box) / 2 : -widthOf(box);
      return centreX(box) > left - reach && centreX(box) < right + reach;
    });
  return cutLine(
    shape,
    boxes.filter((box) => !isLetter(box)),
    true,
  );
}

/** Reads lines that run alike, without the marks that stay in the picture. */
export async function readInWay(shapes: Candidate[], way: Way, reading: Reading): Promise<ReadLine[]> {
  const { read } = reading;
  const readPart = async (shape: Candidate): Promise<ReadLine> => {
    const text = withoutBullet(shape);
    const quick = way.quicker && isLongLine(text) ? await read(text, way.quicker) : undefined;
    let line: ReadLine =
      quick && isCleanReading(quick) ? quick : { ...(await read(text, way.model)), vertical: way.vertical };
    const second = await secondTry(line, reading);
    if (second && second.confidence > Math.max(line.confidence + CLEARLY_BETTER, LEAST_OF_A_SECOND_TRY))
      line = second;
    line = await withLatinWords(line, reading);
    return withInitial(withoutUnreadEnds(withoutOrnaments(line)), read);
  };
  const readWhole = async (shape: Candidate) =>
    Promise.all((await withoutTickBoxes(way.turned ? turnedOver(shape) : shape, way, reading)).map(readPart));
  return (await Promise.all(shapes.map(readWhole))).flat();
}
