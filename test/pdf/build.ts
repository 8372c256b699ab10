import { PDFDocument, PDFName, PDFString, StandardFontEmbedder, StandardFonts } from "@cantoo/pdf-lib";

const FONTS = {
  sans: StandardFonts.Helvetica,
  bold: StandardFonts.HelveticaBold,
  serif: StandardFonts.TimesRoman,
  italic: StandardFonts.TimesRomanItalic,
  mono: StandardFonts.Courier,
  math: StandardFonts.Symbol,
};

/** What the math font shows for these codes. */
const GREEK = { a: "α", b: "β", g: "γ" };

export const [WIDTH, HEIGHT] = [400, 500];

export const PROSE = [
  "The river rises in the northern hills and runs for",
  "many miles through woods and open fields before",
  "it reaches the old harbour, where boats unload the",
  "catch of the night.",
];

export const widthOf = (words, font = "sans", size = 10) =>
  [...words]
    .map((letter) => (font === "math" && GREEK[letter]) || letter)
    .reduce((sum, letter) => sum + StandardFontEmbedder.for(FONTS[font]).widthOfTextAtSize(letter, size), 0);

const literal = (words) => `(${words.replace(/[()\\]/g, "\\$&")})`;

/** Operators that show a line. Positions are from the page's top left corner, to the baseline. */
export function text(x, y, words, { font = "sans", size = 10, before = "" } = {}) {
  return `q ${before} BT /${font} ${size} Tf ${x} ${HEIGHT - y} Td ${literal(words)} Tj ET Q\n`;
}

export function lines(x, y, rows, { leading = 12, ...look } = {}) {
  return rows.map((row, index) => text(x, y + index * leading, row, look)).join("");
}

/** One line of `[words, look]` pairs, each starting where the last ended. */
export function runs(x, y, parts) {
  let pen = x;
  const shown = parts.map(([words, look = {}]) => {
    const operators = text(pen, y - (look.rise ?? 0), words, look);
    pen += widthOf(words, look.font, look.size);
    return operators;
  });
  return shown.join("");
}

export const rectangle = (x, y, width, height, painting = "S") =>
  `${x} ${HEIGHT - y - height} ${width} ${height} re ${painting}\n`;

export function link(x, y, width, address) {
  const A = { S: "URI", URI: PDFString.of(address) };
  return {
    Type: "Annot",
    Subtype: "Link",
    Rect: [x, HEIGHT - y - 2, x + width, HEIGHT - y + 8],
    Border: [0, 0, 0],
    A,
  };
}

/**
 * A page is its operators, or `{ content, forms, picture, fonts, ...entries }`: form XObjects by name,
 * a JPEG that `/picture Do` draws, further fonts, and entries of the page's dictionary.
 */
export async function buildPdf(pages, finish = (_document) => {}) {
  const document = await PDFDocument.create({ updateMetadata: false });
  const { context } = document;
  const standard = Object.entries(FONTS).map(([name, BaseFont]) => {
    const encoding = name === "math" ? {} : { Encoding: "WinAnsiEncoding" };
    return [name, context.register(context.obj({ Type: "Font", Subtype: "Type1", BaseFont, ...encoding }))];
  });
  const stream = (content, entries = {}) =>
    context.register(context.stream(Buffer.from(content, "latin1"), entries));
  for (const given of pages) {
    const {
      content,
      forms = {},
      picture,
      fonts,
      ...entries
    } = typeof given === "string" ? { content: given } : given;
    const Font = { ...Object.fromEntries(standard), ...fonts?.(stream) };
    const form = { Subtype: "Form", BBox: [0, 0, WIDTH, HEIGHT], Resources: { Font } };
    const XObject = Object.fromEntries(
      Object.entries(forms).map(([name, operators]) => [name, stream(operators, form)]),
    );
    if (picture) XObject.picture = (await document.embedJpg(new Uint8Array(picture))).ref;
    const { node } = document.addPage([WIDTH, HEIGHT]);
    const all = { Contents: stream(content), Resources: { Font, XObject }, ...entries };
    for (const [key, value] of context.obj(all).entries()) node.set(key, value);
  }
  await finish(document);
  return Buffer.from(await document.save({ useObjectStreams: false }));
}

export function addBookmark({ context, catalog }, title, page) {
  const outlines = context.nextRef();
  const item = context.register(
    context.obj({ Title: PDFString.of(title), Parent: outlines, Dest: [page.ref, "Fit"] }),
  );
  context.assign(outlines, context.obj({ Type: "Outlines", First: item, Last: item, Count: 1 }));
  catalog.set(PDFName.of("Outlines"), outlines);
}
