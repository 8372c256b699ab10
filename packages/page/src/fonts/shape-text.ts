import type { Cluster, Face } from "./face.js";
import { baseFace, type FontStyle } from "./families.js";
import { BASE_FONTS, covers, type FontSet, faceFor } from "./font-set.js";

/** A character with the marks and joined characters that must come from the same face. */
const GRAPHEME = /.(?:[\p{M}\p{Emoji_Modifier}\u200c]|\u200d\p{Extended_Pictographic}?)*/gsu;
/** Punctuation of no script in particular, such as the danda and the ideographic comma. */
const SHARED_PUNCTUATION = /^(?=\p{P})[^\0-\u05ff\u2000-\u206f]/u;
const FULL_WIDTH = /[\u2e80-\ud7af\uf900-\ufaff\uff01-\uff60\p{Extended_Pictographic}\p{Ideographic}]/u;
const TYPICAL_ADVANCE = 0.6;

interface FaceRun {
  face: Face;
  start: number;
  end: number;
}

function splitByFace(text: string, start: number, end: number, style: FontStyle, fonts: FontSet): FaceRun[] {
  const first = fonts.custom ?? baseFace(style);
  if (end > start && covers(first, text.slice(start, end))) return [{ face: first, start, end }];
  const runs: FaceRun[] = [];
  for (const { 0: grapheme, index } of text.slice(start, end).matchAll(GRAPHEME)) {
    const run = runs.at(-1);
    const face =
      run && SHARED_PUNCTUATION.test(grapheme) && covers(run.face, grapheme)
        ? run.face
        : (faceFor(fonts, style, grapheme) ??
          faceFor(fonts, style, [...grapheme][0] ?? "") ??
          baseFace(style));
    const graphemeEnd = start + index + grapheme.length;
    if (run?.face === face) run.end = graphemeEnd;
    else runs.push({ face, start: start + index, end: graphemeEnd });
  }
  return runs;
}

/** Shapes text of one style and direction, each character in the first face that has it. Logical order. */
export function shapeText(
  text: string,
  style: FontStyle,
  fonts: FontSet,
  { start = 0, end = text.length, rightToLeft = false } = {},
): Cluster[] {
  const shaped = splitByFace(text, start, end, style, fonts).map((run) =>
    run.face.shape(text, { start: run.start, end: run.end, rightToLeft, language: fonts.language }),
  );
  const clusters = shaped.length > 1 ? shaped.flat() : (shaped[0] ?? []);
  for (const cluster of clusters) {
    // An estimate keeps measures useful where a script's pack was not fetched.
    if (cluster.glyphs[0]?.id === 0) cluster.advance = FULL_WIDTH.test(cluster.text) ? 1 : TYPICAL_ADVANCE;
  }
  return clusters;
}

/** The width of one line, in ems. */
export function measureText(text: string, style: FontStyle, fonts: FontSet = BASE_FONTS): number {
  return shapeText(text, style, fonts).reduce((width, { advance }) => width + advance, 0);
}

/** Like `measureText`, at a fraction of the cost, by leaving out kerning where that is all that shaping adds. */
export function estimateWidth(text: string, style: FontStyle): number {
  const face = baseFace(style);
  let width = 0;
  for (let index = 0; index < text.length; index++) width += face.widthOf(text.charCodeAt(index));
  return Number.isNaN(width) ? measureText(text, style) : width;
}
