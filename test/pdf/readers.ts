// Readers that share no code with the product: poppler, qpdf and pdf.js.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const run = (command, args, input) =>
  execFileSync(command, args, { input, maxBuffer: 2 ** 28, stdio: "pipe" });

/** Poppler puts direction marks around right-to-left text. */
export const squash = (text) =>
  text
    .replace(/[\u202a-\u202e]/g, "")
    .replace(/\s+/g, " ")
    .trim();

/** Gives the file that qpdf writes. It throws on any fault, warnings included. */
export function qpdf(bytes, ...args) {
  const folder = mkdtempSync(join(tmpdir(), "isoglot-qpdf-"));
  try {
    const [input, output] = [join(folder, "in.pdf"), join(folder, "out.pdf")];
    writeFileSync(input, bytes);
    run("qpdf", [input, ...args, output]);
    return readFileSync(output);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The whole file with every stream decoded. */
export const decoded = (bytes) => qpdf(bytes, "--qdf", "--object-streams=disable").toString("latin1");

export const popplerText = (bytes, ...args) =>
  squash(run("pdftotext", [...args, "-", "-"], bytes).toString());

/** With their boxes, in points from the top left corner. */
export function wordsOf(bytes, page = 1) {
  const listing = run("pdftotext", ["-bbox", "-f", `${page}`, "-l", `${page}`, "-", "-"], bytes).toString();
  const words = listing.matchAll(/xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*?)</g);
  return [...words].map(([, ...fields]) => {
    const [left, top, right, bottom] = fields.map(Number);
    return { text: fields[4], left, top, right, bottom };
  });
}

export function collisionsIn(words) {
  const shared = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]);
  const collide = (a, b) =>
    a !== b &&
    shared(a, b, "left", "right") > 0.3 &&
    shared(a, b, "top", "bottom") > 0.2 * (a.bottom - a.top);
  return words.filter((a) => words.some((b) => collide(a, b))).map(({ text }) => text);
}

export function draw(bytes, { page = 1, dpi = 72, format = [] } = {}) {
  return run("pdftoppm", ["-r", `${dpi}`, "-f", `${page}`, "-l", `${page}`, ...format, "-"], bytes);
}

/** A page at one pixel to the point. */
export function pixelsOf(bytes, page = 1) {
  const file = draw(bytes, { page });
  const [header, width, height] = /^P6\s(\d+) (\d+)\s255\s/.exec(file.toString("latin1", 0, 30));
  const at = (x, y) => {
    const offset = header.length + (y * width + x) * 3;
    return [file[offset], file[offset + 1], file[offset + 2]];
  };
  const all = () =>
    Array.from({ length: width * height }, (_, index) => [index % width, Math.floor(index / width)]);
  return { width: Number(width), height: Number(height), at, all };
}

/** The points at which two files' pages differ, other than in or beside a word of either. */
export function changesAwayFromText(source, result, page = 1) {
  const [before, after] = [pixelsOf(source, page), pixelsOf(result, page)];
  const words = [...wordsOf(source, page), ...wordsOf(result, page)];
  const isText = (x, y) =>
    words.some((word) => x > word.left - 5 && x < word.right + 5 && y > word.top - 2 && y < word.bottom + 2);
  return before
    .all()
    .filter(
      ([x, y]) =>
        before.at(x, y).some((level, channel) => level !== after.at(x, y)[channel]) && !isText(x, y),
    );
}

export async function withPdfjs(bytes, use) {
  const { getDocument } = await import("pdfjs-dist/legacy/build/pdf.mjs");
  const document = await getDocument({ data: new Uint8Array(bytes), verbosity: 0 }).promise;
  try {
    return await use(document);
  } finally {
    await document.destroy();
  }
}

export function pdfjsText(bytes, page = 1) {
  return withPdfjs(bytes, async (document) => {
    const { items } = await (await document.getPage(page)).getTextContent();
    return squash(items.map(({ str, hasEOL }) => (hasEOL ? `${str}\n` : str)).join(""));
  });
}

export const annotationsOf = (bytes, page = 1) =>
  withPdfjs(bytes, async (document) => (await document.getPage(page)).getAnnotations());
