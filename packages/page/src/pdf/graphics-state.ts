import { type PDFDict, PDFName, type PDFObject } from "@cantoo/pdf-lib";
import type { Box, PdfPaint } from "@isoglot/model";
import { FLIP, multiply, toMatrix } from "../geometry/box.js";
import type { GraphicsState } from "./content.js";
import { nameOf, type Operand, type Operation } from "./lexer.js";
import { asDict, dictAt, entryAt, nameAt, numberAt } from "./objects.js";
import { sourceFont } from "./source-font.js";

const DEVICE_SPACES: Record<string, string> = { g: "/DeviceGray", rg: "/DeviceRGB", k: "/DeviceCMYK" };
const BLACK: PdfPaint = { space: "/DeviceGray", values: [0] };

export function initialState(clip: Box): GraphicsState {
  return {
    matrix: FLIP,
    clip,
    fill: BLACK,
    stroke: BLACK,
    lineWidth: 1,
    blended: false,
    font: undefined,
    size: 0,
    characterSpacing: 0,
    wordSpacing: 0,
    stretch: 1,
    leading: 0,
    rise: 0,
    renderMode: 0,
  };
}

export function numbersIn(operands: readonly Operand[]): number[] {
  return operands.filter((operand) => typeof operand === "number");
}

/** The entry as it is written, which may be a reference. */
export function resourceOf(
  resources: PDFDict | undefined,
  kind: string,
  name: Operand | undefined,
): PDFObject | undefined {
  return dictAt(resources, kind)?.get(PDFName.of(nameOf(name) ?? ""));
}

function changePaint(paint: PdfPaint, { operator, operands }: Operation, resources?: PDFDict): PdfPaint {
  const { alpha } = paint;
  const kind = operator.toLowerCase();
  if (kind === "cs") {
    const space = resourceOf(resources, "ColorSpace", operands[0])?.toString() ?? `/${nameOf(operands[0])}`;
    return { space, values: [], alpha };
  }
  const pattern = kind === "scn" ? resourceOf(resources, "Pattern", operands.at(-1))?.toString() : undefined;
  return { space: DEVICE_SPACES[kind] ?? paint.space, values: numbersIn(operands), pattern, alpha };
}

/** ISO 32000-1 §8.4.5. */
function applyParameters(state: GraphicsState, parameters: PDFObject | undefined): GraphicsState {
  const withAlpha = (paint: PdfPaint, key: string) => {
    const alpha = numberAt(parameters, key);
    return alpha === undefined ? paint : { ...paint, alpha: alpha < 1 ? alpha : undefined };
  };
  const blends = !["Normal", "Compatible"].includes(nameAt(parameters, "BM") ?? "Normal");
  return {
    ...state,
    fill: withAlpha(state.fill, "ca"),
    stroke: withAlpha(state.stroke, "CA"),
    lineWidth: numberAt(parameters, "LW") ?? state.lineWidth,
    blended: state.blended || blends || asDict(entryAt(parameters, "SMask")) !== undefined,
  };
}

/** The state after an operator; the same one if the operator does not touch it. */
export function nextState(state: GraphicsState, operation: Operation, resources?: PDFDict): GraphicsState {
  const { operator, operands } = operation;
  const value = Number(operands.at(-1)) || 0;
  switch (operator) {
    case "cm":
      return { ...state, matrix: multiply(toMatrix(numbersIn(operands)), state.matrix) };
    case "w":
      return { ...state, lineWidth: value };
    case "gs":
      return applyParameters(
        state,
        resources?.context.lookup(resourceOf(resources, "ExtGState", operands[0])),
      );
    case "g":
    case "rg":
    case "k":
    case "cs":
    case "sc":
    case "scn":
      return { ...state, fill: changePaint(state.fill, operation, resources) };
    case "G":
    case "RG":
    case "K":
    case "CS":
    case "SC":
    case "SCN":
      return { ...state, stroke: changePaint(state.stroke, operation, resources) };
    case "Tf": {
      const entry = resourceOf(resources, "Font", operands[0]);
      const dict = asDict(resources?.context.lookup(entry));
      return { ...state, font: dict && entry && sourceFont(dict, entry), size: value };
    }
    case "Tc":
      return { ...state, characterSpacing: value };
    case "Tw":
      return { ...state, wordSpacing: value };
    case "Tz":
      return { ...state, stretch: value / 100 };
    case "TL":
      return { ...state, leading: value };
    case "TD":
      return { ...state, leading: -value };
    case "Ts":
      return { ...state, rise: value };
    case "Tr":
      return { ...state, renderMode: value };
    case '"':
      return { ...state, wordSpacing: Number(operands[0]) || 0, characterSpacing: Number(operands[1]) || 0 };
    default:
      return state;
  }
}
