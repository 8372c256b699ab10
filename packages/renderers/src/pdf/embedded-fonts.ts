import { createHash } from "node:crypto";
import { basename } from "node:path";
import { type PDFContext, type PDFRef, PDFString } from "@cantoo/pdf-lib";
import { PDF_DESCENT } from "@isoglot/model";
import type { Face } from "@isoglot/page/fonts";
import { subsetFont } from "./subset-font.js";
import { compressedStream, hexOf, numerals } from "./syntax.js";

/** One character as a reader extracts it, with the glyph that stands for it. The width is in thousandths of an em. */
interface Entry {
  glyph: number;
  text: string;
  width: number;
}

interface Subset {
  ref: PDFRef;
  /** The entry for CID N is at index N − 1. */
  entries: Entry[];
  codes: Map<string, string>;
  /** A form XObject for each glyph that is drawn as a shape. */
  outlines: Map<number, PDFRef>;
}

/** ISO 32000-1, table 123. */
const SYMBOLIC_FLAG = 4;
const MOST_IN_A_CMAP_BLOCK = 100;

const codeOf = (cid: number) => String.fromCharCode(cid >> 8, cid & 0xff);

function toUnicodeMap(entries: Entry[]): string {
  const rows = entries.map(
    ({ text }, index) =>
      `<${hexOf(codeOf(index + 1))}><${Buffer.from(text, "utf16le").swap16().toString("hex")}>`,
  );
  const blocks = [];
  for (let at = 0; at < rows.length; at += MOST_IN_A_CMAP_BLOCK) {
    const block = rows.slice(at, at + MOST_IN_A_CMAP_BLOCK);
    blocks.push(`${block.length} beginbfchar`, ...block, "endbfchar");
  }
  return [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    "1 begincodespacerange <0000><ffff> endcodespacerange",
    ...blocks,
    "endcmap CMapName currentdict /CMap defineresource pop end end",
  ].join("\n");
}

/** A subset's name starts with six capitals that tell it from other subsets (§9.6.4). */
function subsetName(face: Face, file: Uint8Array): string {
  const tag = [...createHash("sha1").update(file).digest().subarray(0, 6)].map((byte) => 65 + (byte % 26));
  return `${String.fromCharCode(...tag)}+${basename(face.path, ".ttf")
    .replace(/_\d*/g, "-")
    .replace(/[^\w-]/g, "")}`;
}

function outlinePath(face: Face, glyph: number): string {
  let [x, y] = [0, 0];
  const operators = face.outlineOf(glyph).map(({ type, values }) => {
    const [a = 0, b = 0, c = 0, d = 0] = values;
    const cubic =
      type === "Q" ? [(x + 2 * a) / 3, (y + 2 * b) / 3, (c + 2 * a) / 3, (d + 2 * b) / 3, c, d] : values;
    [x = 0, y = 0] = values.slice(-2);
    return `${numerals(cubic, 1)} ${{ M: "m", L: "l", Z: "h" }[type] ?? "c"}`;
  });
  return operators.length > 0 ? `${operators.join("\n")} f` : "";
}

/**
 * The fonts of a translation. Every character has a CID of its own, whatever glyph it shows: that is
 * what lets joined, reordered and ligated scripts be extracted exactly.
 */
export class EmbeddedFonts {
  private readonly context: PDFContext;
  private readonly subsets = new Map<Face, Subset>();

  constructor(context: PDFContext) {
    this.context = context;
  }

  private subsetOf(face: Face): Subset {
    const subset = this.subsets.get(face) ?? {
      ref: this.context.nextRef(),
      entries: [],
      codes: new Map(),
      outlines: new Map(),
    };
    this.subsets.set(face, subset);
    return subset;
  }

  encode(face: Face, entry: Entry): { font: PDFRef; code: string } {
    const { ref, entries, codes } = this.subsetOf(face);
    const key = `${entry.glyph} ${entry.width} ${entry.text}`;
    const code = codes.get(key) ?? codeOf(entries.push(entry));
    codes.set(key, code);
    return { font: ref, code };
  }

  /** One em is one unit of it, and it takes the colour in force. */
  outline(face: Face, glyph: number): PDFRef {
    const { outlines } = this.subsetOf(face);
    const known = outlines.get(glyph);
    if (known) return known;
    const unit = face.unitsPerEm;
    const entries = {
      Subtype: "Form",
      BBox: [-4 * unit, -2 * unit, 12 * unit, 3 * unit],
      Matrix: [1 / unit, 0, 0, 1 / unit, 0, 0],
      Resources: {},
    };
    const ref = this.context.register(compressedStream(this.context, outlinePath(face, glyph), entries));
    outlines.set(glyph, ref);
    return ref;
  }

  /** Writes each font, once all text is set. */
  async embed(): Promise<void> {
    const { context } = this;
    const stream = (content: string | Uint8Array, entries = {}) =>
      context.register(compressedStream(context, content, entries));
    for (const [face, { ref, entries }] of this.subsets) {
      const file = await subsetFont(
        face.bytes,
        entries.map(({ glyph }) => glyph),
      );
      const BaseFont = subsetName(face, file);
      // Readers take a selection's height from these; Noto's own leave room for marks that most lines lack.
      const [Ascent, Descent] = [
        Math.min(face.ascent, 0.9) * 1000,
        -Math.min(face.descent, PDF_DESCENT) * 1000,
      ].map(Math.round);
      const descriptor = context.obj({
        Type: "FontDescriptor",
        FontName: BaseFont,
        Flags: SYMBOLIC_FLAG,
        FontBBox: [-1000, Math.round(-face.descent * 1000), 2000, Math.round(face.ascent * 1000)],
        ItalicAngle: 0,
        Ascent,
        Descent,
        CapHeight: 700,
        StemV: 80,
        FontFile2: stream(file, { Length1: file.length }),
      });
      const descendant = context.obj({
        Type: "Font",
        Subtype: "CIDFontType2",
        BaseFont,
        CIDSystemInfo: { Registry: PDFString.of("Adobe"), Ordering: PDFString.of("Identity"), Supplement: 0 },
        FontDescriptor: context.register(descriptor),
        W: [1, entries.map(({ width }) => width)],
        CIDToGIDMap: stream([0, ...entries.map(({ glyph }) => glyph)].map(codeOf).join("")),
      });
      const ToUnicode = stream(toUnicodeMap(entries));
      const DescendantFonts = [context.register(descendant)];
      context.assign(
        ref,
        context.obj({
          Type: "Font",
          Subtype: "Type0",
          BaseFont,
          Encoding: "Identity-H",
          DescendantFonts,
          ToUnicode,
        }),
      );
    }
  }
}
