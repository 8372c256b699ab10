import { readFileSync } from "node:fs";
import * as harfbuzz from "harfbuzzjs";

/** Offsets are in ems from the start of the cluster, with y upward. */
export interface Glyph {
  /** 0 where the face lacks the character. */
  id: number;
  x: number;
  y: number;
}

/** The least stretch of text that has glyphs of its own: a letter with its marks, a ligature, a syllable. */
export interface Cluster {
  /** UTF-16 offset in the text that was shaped. */
  start: number;
  text: string;
  /** In ems. */
  advance: number;
  face: Face;
  glyphs: Glyph[];
}

export interface ShapeOptions {
  start: number;
  end: number;
  rightToLeft?: boolean;
  language?: string;
}

/** Shaping looks this far past a range to decide how its edge letters join. */
const CONTEXT_LENGTH = 10;
/** A ligature such as "fi" would make one glyph of two letters, which a PDF reader's search can miss. */
const NO_LIGATURES = [new harfbuzz.Feature("liga", 0)];
const LIGATURES_ARE_OPTIONAL = /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Common}\p{sc=Inherited}]*$/u;

const buffer = new harfbuzz.Buffer();

/** One font file. Its measures are in ems. */
export class Face {
  readonly path: string;
  /** The TrueType or OpenType file. */
  readonly bytes: Uint8Array;
  readonly unitsPerEm: number;
  readonly ascent: number;
  /** Positive, below the baseline. */
  readonly descent: number;
  readonly lineGap: number;
  private readonly font: harfbuzz.Font;
  private readonly widths = new Map<number, number>();

  constructor(path: string) {
    this.path = path;
    this.bytes = readFileSync(path);
    const face = new harfbuzz.Face(new harfbuzz.Blob(this.bytes));
    this.font = new harfbuzz.Font(face);
    this.unitsPerEm = face.upem;
    const { ascender, descender, lineGap } = this.font.hExtents();
    this.ascent = ascender / face.upem;
    this.descent = -descender / face.upem;
    this.lineGap = lineGap / face.upem;
  }

  get isEmpty(): boolean {
    return this.font.face.collectUnicodes().length === 0;
  }

  has(codePoint: number): boolean {
    return !Number.isNaN(this.widthOf(codePoint));
  }

  /** Of a character by itself, with no kerning. Not a number where the face lacks it. */
  widthOf(codePoint: number): number {
    let width = this.widths.get(codePoint);
    if (width === undefined) {
      const glyph = this.font.nominalGlyph(codePoint);
      width = glyph ? this.advanceOf(glyph) : Number.NaN;
      this.widths.set(codePoint, width);
    }
    return width;
  }

  advanceOf(glyph: number): number {
    return this.font.glyphHAdvance(glyph) / this.unitsPerEm;
  }

  /** SVG path commands (M, L, Q, C, Z) in font units, with y upward. */
  outlineOf(glyph: number): harfbuzz.SvgPathCommand[] {
    return this.font.glyphToJson(glyph);
  }

  /** Shapes a range that has one script and one direction. Clusters come in logical order. */
  shape(text: string, { start, end, rightToLeft, language }: ShapeOptions): Cluster[] {
    const offset = Math.max(0, start - CONTEXT_LENGTH);
    buffer.reset();
    buffer.addText(text.slice(offset, end + CONTEXT_LENGTH), start - offset, end - start);
    buffer.setDirection(rightToLeft ? harfbuzz.Direction.RTL : harfbuzz.Direction.LTR);
    if (language) buffer.setLanguage(language);
    buffer.guessSegmentProperties();
    const plain = LIGATURES_ARE_OPTIONAL.test(text.slice(start, end));
    harfbuzz.shape(this.font, buffer, plain ? NO_LIGATURES : undefined);

    const clusters: Cluster[] = [];
    const positions = buffer.getGlyphPositions();
    let last: Cluster | undefined;
    buffer.getGlyphInfos().forEach((info, index) => {
      const { xAdvance = 0, xOffset = 0, yOffset = 0 } = positions[index] ?? {};
      const glyph = { id: info.codepoint, x: xOffset / this.unitsPerEm, y: yOffset / this.unitsPerEm };
      if (last?.start === info.cluster + offset) {
        glyph.x += last.advance;
        last.glyphs.push(glyph);
      } else {
        last = { start: info.cluster + offset, text: "", advance: 0, face: this, glyphs: [glyph] };
        clusters.push(last);
      }
      last.advance += xAdvance / this.unitsPerEm;
    });
    if (rightToLeft) clusters.reverse();
    clusters.forEach((cluster, index) => {
      cluster.text = text.slice(cluster.start, clusters[index + 1]?.start ?? end);
    });
    return clusters;
  }
}

const opened = new Map<string, Face>();

/** The same path gives the same object, so a face can be a key. */
export function openFace(path: string): Face {
  const face = opened.get(path) ?? new Face(path);
  opened.set(path, face);
  return face;
}
