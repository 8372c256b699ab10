import {
  type Autofit,
  type Fit,
  type FrameBox,
  type FrameParagraph,
  type Slot,
  shownScale,
  type TextFrame,
} from "@isoglot/model";
import { openProperties, printProperties } from "../splice/office/edit-element.js";
import { editChild } from "./edit-child.js";
import { paragraphsOf } from "./fit-frames.js";
import { addBreaks, type ParagraphChange } from "./paragraph-change.js";
import { resizeGaps } from "./write-gaps.js";

const EMUS_PER_POINT = 12_700;
/** ECMA-376 §21.1.2.2.7, as far as the tab stops. */
const PARAGRAPH_ORDER =
  "lnSpc spcBef spcAft buClrTx buClr buSzTx buSzPct buSzPts buFontTx buFont buNone buAutoNum buChar buBlip tabLst".split(
    " ",
  );

export const toEmus = (points: number) => String(Math.round(points * EMUS_PER_POINT));

/** The prefix that a part gives to DrawingML, with its colon. */
const drawingPrefix = (source: string) =>
  `${/xmlns:([\w.-]+)=["'][^"']*drawingml\/(?:2006\/)?main["']/.exec(source)?.[1] ?? "a"}:`;

function fontScaleSlot({ start, end, lineReduction }: Autofit, fontScale: number): Slot {
  return { kind: "font-scale", start, end, fontScale, lineReduction };
}

/**
 * PowerPoint shows a stored `fontScale` as it is, but works it out again from the height alone when the text
 * is edited, as LibreOffice does on opening. Text that shrinks for another reason, or with other boxes, gets
 * sizes of its own.
 */
export function shrinkingSlots(
  frame: TextFrame,
  { scale: share, group, notes: { byHeight, outgrewShape } = {} }: Fit,
): Slot[] {
  const shown = shownScale(frame);
  // Text was checked against its marks at this size, and a program that fits it again would come to another.
  const mayRefit = !group && !frame.surroundings?.marks;
  if (frame.autofit && byHeight && mayRefit) return [fontScaleSlot(frame.autofit, shown * share)];
  const sizes = paragraphsOf(frame).map(
    ({ start, end, inheritedSize }): Slot => ({
      kind: "text-size",
      start,
      end,
      scale: shown * share,
      inheritedSize,
    }),
  );
  // A scale that was there goes into the sizes, or fitting again would take it away.
  // Text that fills its shape stays free to shrink further, for a viewer whose font is wider.
  const staysFree = outgrewShape && mayRefit;
  return frame.autofit && (shown < 1 || staysFree) ? [fontScaleSlot(frame.autofit, 1), ...sizes] : sizes;
}

export function changeDrawingParagraph(
  markup: string,
  { style }: FrameParagraph,
  { breaks, stops, gaps, scale = 1 }: ParagraphChange,
): string {
  const a = /^<([\w.-]+:)?/.exec(markup)?.[1] ?? "";
  const own = new RegExp(`<${a}br\\b[^>]*/>|<${a}br\\b.*?</${a}br>`, "gs");
  const size = Math.round(style.size * scale) * 100;
  const spaced = resizeGaps(markup, gaps);
  const padded = breaks ? addBreaks(spaced, breaks, own, `<${a}br><${a}rPr sz="${size}"/></${a}br>`) : spaced;
  if (!stops) return padded;
  const paragraph = openProperties(padded, "");
  editChild(paragraph, ["pPr"], "pPr", (properties) =>
    editChild(properties, PARAGRAPH_ORDER, "tabLst", (list) => {
      list.children = stops.map(({ position, kind = "l" }) => {
        const attributes = { pos: toEmus(position), algn: kind };
        return {
          local: "tab",
          attributes,
          markup: printProperties({ name: `${a}tab`, attributes, children: [] }),
        };
      });
    }),
  );
  return printProperties(paragraph);
}

/** Gives a shape's `spPr` a box of its own, which a placeholder may so far have inherited. */
export function placeShape(markup: string, source: string, { left, top, width, height }: FrameBox): string {
  const a = drawingPrefix(source);
  const properties = openProperties(markup, "");
  const old = properties.children.find(({ local }) => local === "xfrm");
  const transform = openProperties(old?.markup ?? "", `${a}xfrm`);
  const markups = [
    `<${a}off x="${toEmus(left)}" y="${toEmus(top)}"/>`,
    `<${a}ext cx="${toEmus(width)}" cy="${toEmus(height)}"/>`,
  ];
  transform.children = markups.map((own) => ({ local: "", attributes: {}, markup: own }));
  const others = properties.children.filter((child) => child !== old);
  properties.children = [{ local: "xfrm", attributes: {}, markup: printProperties(transform) }, ...others];
  return printProperties(properties);
}

/** Sets the size in the `txPr` of a chart, an axis or a legend. */
export function sizeChartLabels(markup: string, points: number): string {
  const text = openProperties(markup, "");
  editChild(text, [], "p", (paragraph) =>
    editChild(paragraph, ["pPr"], "pPr", (properties) =>
      editChild(properties, [...PARAGRAPH_ORDER, "defRPr"], "defRPr", (run) => {
        run.attributes.sz = String(Math.round(points * 100));
      }),
    ),
  );
  return printProperties(text);
}
