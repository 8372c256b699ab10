// Word's frames (ECMA-376 §17.3.1.11): paragraphs that stand at a place of their own. One of exact height hides what
// does not fit it, and one that grows does so under the next, which does not make way.
import { ANY_HEIGHT, type FrameParagraph, groupBy, type TextFrame } from "@isoglot/model";
import { findChild } from "@isoglot/platform/xml";
import { flowingFrame, shapeFrame } from "../ooxml/text-frame.js";
import { fromTwips, inherited } from "./measured-paragraph.js";
import type { ParagraphTraits } from "./styles.js";

/** In points: frames whose tops are this near stand on one line, and edges that overlap by less only touch. */
const LEVEL = 6;
const TOUCHING = 2;

/** Lengths are in points. */
export interface FramePlace {
  /** Paragraphs in a row that have equal keys stand in one frame. */
  key: string;
  /** What it is measured from. Absent where it is aligned, and so has no known place. */
  origin?: string;
  /** It is measured from the paragraph after it, and not from the page. */
  movesWithText: boolean;
  left: number;
  top: number;
  /** Absent where it is as wide as its text. */
  width?: number;
  /** Absent where it is as tall as its text. */
  exactHeight?: number;
}

export function framePlaceOf({ layers }: ParagraphTraits): FramePlace | undefined {
  const stated = (name: string) => inherited(layers, "framePr", name);
  const isFramed = layers.some((layer) => findChild(layer, "framePr"));
  if (!isFramed || /drop|margin/.test(stated("dropCap") ?? "")) return undefined;
  const isAligned = stated("xAlign") || stated("yAlign");
  return {
    key: ["w", "h", "x", "y", "xAlign", "yAlign", "hAnchor", "vAnchor"].map(stated).join(),
    origin: isAligned ? undefined : ["hAnchor", "vAnchor"].map(stated).join(),
    movesWithText: stated("vAnchor") === "text",
    left: fromTwips(stated("x")),
    top: fromTwips(stated("y")),
    width: fromTwips(stated("w")) || undefined,
    exactHeight: (stated("hRule") === "exact" && fromTwips(stated("h"))) || undefined,
  };
}

export interface ReadFrame extends FramePlace {
  place: string;
  /** The offset of its first paragraph. */
  start: number;
  /** Equal for frames that are measured from one page or paragraph. */
  scene: string;
  /** Tabs or spaces make columns in it. */
  hasColumns: boolean;
  paragraphs(): FrameParagraph[];
}

/** The room that a frame has. `others` are measured from the same point. */
function boxOf(frame: ReadFrame, others: ReadFrame[], textWidth: number): TextFrame | undefined {
  const { left, top, exactHeight } = frame;
  const beside = others.filter((other) => Math.abs(other.top - top) < LEVEL && other.left > left + TOUCHING);
  const isHemmed = frame.width === undefined && beside.length > 0;
  const width = frame.width ?? Math.min(textWidth, ...beside.map((other) => other.left - left - TOUCHING));
  const below = others.filter(
    (other) =>
      other.top >= top + LEVEL &&
      other.left < left + width - TOUCHING &&
      other.left + (other.width ?? textWidth) > left + TOUCHING,
  );
  if (!exactHeight && !isHemmed && below.length === 0)
    return frame.hasColumns ? flowingFrame(frame.place, "word", frame.paragraphs(), width) : undefined;
  const height = exactHeight ?? Math.min(ANY_HEIGHT, ...below.map((other) => other.top - top));
  const plain = shapeFrame(frame.place, frame.paragraphs(), [], { width, height });
  const cells = plain.cells.map((cell) => ({ ...cell, width, padding: 0, wraps: !isHemmed }));
  return {
    ...plain,
    cells,
    name: "a frame",
    dialect: "word",
    ...(!exactHeight && { fault: "runs into the next frame" }),
  };
}

/**
 * Frames keep their size and place, which are mostly those of an envelope's window or a printed form's fields. One
 * that states no width is no wider than the column of text, whose width `widthAt` gives for an offset.
 */
export function frameBoxes(frames: ReadFrame[], widthAt: (offset: number) => number): TextFrame[] {
  return [...groupBy(frames, ({ scene, origin }) => `${scene} ${origin}`).values()].flatMap((together) =>
    together.flatMap(
      (frame) => boxOf(frame, frame.origin === undefined ? [] : together, widthAt(frame.start)) ?? [],
    ),
  );
}
