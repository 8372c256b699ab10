// Finds segments on the pages of a PDF: by the boxes of their layout, or else by their words in its text layer.
import { stripTags } from "@isoglot/model";
import type { PageViewport, PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { SegmentBox } from "../api/types";
import type { Segment } from "../editor/segments";
import { type Outline, outlineAt, type Pointing, pageOfPlace, pageOfSpot } from "./pointing";

/** A paragraph that runs on to the next page, or holds a field, is known by so many of its first letters. */
const OPENING_LETTERS = 24;
/** How far letters reach above and below their baseline, in ems. */
const REACH = { above: 0.9, below: 0.25 };

interface PageText {
  letters: string;
  /** Runs of text, each with its range in `letters`. */
  runs: (Outline & { start: number; end: number })[];
}

/** Spaces, hyphens, ligatures and capitals are all up to whoever set the page. */
const lettersOf = (text: string) =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

function around(page: number, viewport: PageViewport, corners: [x: number, y: number][]): Outline {
  const shown = corners.map(([x, y]): number[] => viewport.convertToViewportPoint(x, y));
  const xs = shown.map(([x = 0]) => x / viewport.width);
  const ys = shown.map(([, y = 0]) => y / viewport.height);
  return {
    page,
    left: Math.min(...xs),
    top: Math.min(...ys),
    right: Math.max(...xs),
    bottom: Math.max(...ys),
  };
}

async function outlineOfBox(pdf: PDFDocumentProxy, { segment, page, left, top, right, bottom }: SegmentBox) {
  const viewport = (await pdf.getPage(page)).getViewport({ scale: 1 });
  return {
    segment,
    ...around(page, viewport, [
      [left, -top],
      [right, -bottom],
    ]),
  };
}

async function readText(pdf: PDFDocumentProxy, number: number): Promise<PageText> {
  const page = await pdf.getPage(number);
  const viewport = page.getViewport({ scale: 1 });
  const text: PageText = { letters: "", runs: [] };
  for (const item of (await page.getTextContent()).items) {
    if (!("str" in item) || !lettersOf(item.str)) continue;
    const [a = 1, b = 0, c = 0, d = 1, x = 0, y = 0]: number[] = item.transform;
    const along = item.width / (Math.hypot(a, b) || 1);
    const corners: [number, number][] = [
      [x - c * REACH.below, y - d * REACH.below],
      [x + a * along + c * REACH.above, y + b * along + d * REACH.above],
    ];
    const start = text.letters.length;
    text.letters += lettersOf(item.str);
    text.runs.push({ ...around(number, viewport, corners), start, end: text.letters.length });
  }
  return text;
}

const texts = new WeakMap<PDFDocumentProxy, Promise<PageText>[]>();

function textOf(pdf: PDFDocumentProxy, page: number): Promise<PageText> {
  const known = texts.get(pdf) ?? [];
  texts.set(pdf, known);
  known[page] ??= readText(pdf, page);
  return known[page];
}

/** Each place on a page where some words stand. A paragraph begins a run, so words inside another do not count. */
function findWords({ letters, runs }: PageText, words: string): Outline[] {
  const opening = words.slice(0, OPENING_LETTERS);
  if (!opening || !letters.includes(opening)) return [];
  const beginnings = runs.filter(({ start }) => letters.startsWith(opening, start));
  const whole = beginnings.filter(
    ({ start }) => letters.startsWith(words, start) && runs.some(({ end }) => end === start + words.length),
  );
  const found = whole.length > 0 || words.length <= OPENING_LETTERS ? whole : beginnings;
  return found.map(({ page, start }) => {
    const own = runs.filter((run) => run.start >= start && run.start < start + words.length);
    const edge = (name: keyof Outline) => own.map((run) => run[name]);
    return {
      page,
      left: Math.min(...edge("left")),
      top: Math.min(...edge("top")),
      right: Math.max(...edge("right")),
      bottom: Math.max(...edge("bottom")),
    };
  });
}

const wordsOf = ({ source, translation }: Segment, { side }: Pointing) =>
  lettersOf(stripTags(side === "result" ? (translation ?? source) : source));

async function findSegment(pdf: PDFDocumentProxy, segment: Segment, pointing: Pointing): Promise<Outline[]> {
  const words = wordsOf(segment, pointing);
  const named = pageOfPlace(segment.place);
  const twins = pointing.segments.filter(
    (other) => pageOfPlace(other.place) === named && wordsOf(other, pointing) === words,
  );
  const turn = twins.indexOf(segment);
  // Hidden slides and bilingual pages shift the numbers, so the nearest page that has the words is taken.
  const distance = (page: number) => Math.abs(page - (named ?? 0));
  const pages = Array.from({ length: pdf.numPages }, (_, index) => index + 1).sort(
    (a, b) => distance(a) - distance(b),
  );
  const found: Outline[] = [];
  for (const page of pages) {
    found.push(...findWords(await textOf(pdf, page), words));
    if (found.length > (named ? 0 : turn)) break;
  }
  return [found[turn] ?? found[0] ?? []].flat();
}

const overlap = (a: Outline, b: Outline) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** A translation begins in its source's box, and may be longer or shorter. */
async function outlineOf(pdf: PDFDocumentProxy, box: SegmentBox, pointing: Pointing, segment?: Segment) {
  const outline = await outlineOfBox(pdf, box);
  if (pointing.side === "source" || !segment) return outline;
  const written = findWords(await textOf(pdf, box.page), wordsOf(segment, pointing));
  return { ...outline, ...written.find((found) => overlap(found, outline)) };
}

/** The page of the spot that is pointed at, with its outlines where it can be found. */
export async function locateSpot(
  pdf: PDFDocumentProxy,
  pointing: Pointing,
): Promise<{ page?: number; outlines: Outline[] }> {
  const { segments, boxes, spot } = pointing;
  const segment = segments.find(({ id }) => id === spot?.segment);
  const own = boxes.filter((box) => box.segment === segment?.id && box.page <= pdf.numPages);
  // Of a paragraph in two columns, the words would only tell where the first part is.
  const whole = own.length === 1 ? segment : undefined;
  const outlines =
    segment && boxes.length === 0
      ? await findSegment(pdf, segment, pointing)
      : await Promise.all(own.map((box) => outlineOf(pdf, box, pointing, whole)));
  return { page: outlines[0]?.page ?? pageOfSpot(pointing), outlines };
}

/** The id of the segment at a point, which is given in shares of the page. */
export async function segmentAt(
  pdf: PDFDocumentProxy,
  pointing: Pointing,
  page: number,
  x: number,
  y: number,
) {
  const { segments, boxes } = pointing;
  const boxed = await Promise.all(
    boxes.filter((box) => box.page === page).map((box) => outlineOfBox(pdf, box)),
  );
  const inBox = outlineAt(boxed, x, y);
  if (inBox) return inBox.segment;
  const text = await textOf(pdf, page);
  const candidates = segments.filter((segment) =>
    outlineAt(findWords(text, wordsOf(segment, pointing)), x, y),
  );
  // Of twins, the one that would be outlined here.
  for (const segment of candidates.filter(({ place }) => (pageOfPlace(place) ?? page) === page)) {
    const outlines = await findSegment(pdf, segment, pointing);
    if (outlineAt(outlines, x, y)?.page === page) return segment.id;
  }
  return candidates[0]?.id;
}
