// The page that a section is set on (ECMA-376 §17.6). Lengths are in points.
import { type FrameParagraph, spacingInPoints } from "@isoglot/model";
import { attributeOf, findChild, type XmlElement } from "@isoglot/platform/xml";
import { fromTwips } from "./measured-paragraph.js";

/** One direction of a page: the paper, the margin before the text, and the room between the margins. */
export interface PageAxis {
  paper: number;
  margin: number;
  room: number;
}

export interface Section {
  /** The offset of its properties, which stand at its end. */
  end: number;
  across: PageAxis;
  down: PageAxis;
  columns: number;
  columnWidth: number;
  startsPage: boolean;
  /** The distance between the lines of its grid, where lines snap to one. */
  linePitch?: number;
}

/** A Letter page, for a part that names no section. */
export const USUAL_SECTION: Section = {
  end: Number.POSITIVE_INFINITY,
  across: { paper: 612, margin: 72, room: 468 },
  down: { paper: 792, margin: 72, room: 648 },
  columns: 1,
  columnWidth: 468,
  startsPage: true,
};

export function readSection(properties: XmlElement): Section {
  const stated = (local: string, name: string) => attributeOf(findChild(properties, local), name);
  // A negative margin is one that a header does not push aside.
  const marginAt = (side: string) => Math.abs(fromTwips(stated("pgMar", side)));
  const axis = (size: string, margin: number, farMargin: number, usual: PageAxis): PageAxis => {
    const paper = fromTwips(stated("pgSz", size));
    return paper > margin + farMargin ? { paper, margin, room: paper - margin - farMargin } : usual;
  };
  const across = axis("w", marginAt("left") + marginAt("gutter"), marginAt("right"), USUAL_SECTION.across);
  const columns = Number(stated("cols", "num")) || 1;
  const hasGrid = /^(lines|linesAndChars|snapToChars)$/.test(stated("docGrid", "type") ?? "");
  return {
    end: properties.start,
    across,
    down: axis("h", marginAt("top"), marginAt("bottom"), USUAL_SECTION.down),
    columns,
    columnWidth: (across.room - (columns - 1) * fromTwips(stated("cols", "space"), 36)) / columns,
    startsPage: !/^(continuous|nextColumn)$/.test(stated("type", "val") ?? ""),
    linePitch: hasGrid ? fromTwips(stated("docGrid", "linePitch")) : undefined,
  };
}

export const sectionAt = (sections: Section[], offset: number): Section =>
  sections.find(({ end }) => end > offset) ?? USUAL_SECTION;

/** On a grid, a line that has no exact height takes a whole number of the grid's lines (ECMA-376 §17.6.5). */
export function onGrid(paragraph: FrameParagraph, { linePitch }: Section): FrameParagraph {
  const { lineHeight, style, above, below } = paragraph;
  if (!linePitch || lineHeight.points > 0) return paragraph;
  const single = spacingInPoints({ lines: 1, points: 0 }, style.size);
  const points = Math.max(Math.ceil(single / linePitch), lineHeight.lines) * linePitch;
  // The letters stand in the middle of such a line, and are measured at the foot of any.
  const raised = (points - single) / 2;
  return {
    ...paragraph,
    lineHeight: { lines: 0, points },
    above: { ...above, points: above.points - raised },
    below: { ...below, points: below.points + raised },
  };
}
