// The left, centre and right of a sheet's header or footer do not make way for each other.
import { budgetsByTrial, type Fit, type PageHeader } from "@isoglot/model";
import type { Texts } from "./line-up-rows.js";
import { type TextOf, widthOfTexts } from "./measure-frame.js";
import { segmentsIn, shown } from "./sheet-text.js";

/** In points: by how much two sections lie over each other, on the line where that is most. */
function overlapOf({ sections, width }: PageHeader, textOf: TextOf): number {
  const widths = sections.map(({ text, style }) =>
    shown(text, textOf)
      .split("\n")
      .map((line) => widthOfTexts([{ text: line.trim(), style }])),
  );
  const lineCount = Math.max(...widths.map(({ length }) => length));
  const overlaps = Array.from({ length: lineCount }, (_, line) => {
    const [left = 0, centre = 0, right = 0] = widths.map((own) => own[line]);
    const side = Math.max(left, right);
    if (centre > 0) return side > 0 ? side + centre / 2 - width / 2 : 0;
    return left > 0 && right > 0 ? left + right - width : 0;
  });
  return Math.max(0, ...overlaps);
}

/** Only what overlaps more than its source did has a fit. */
export function measurePageHeaders(headers: PageHeader[], texts: Texts, withBudgets: boolean): Fit[] {
  return headers.flatMap((header, index): Fit[] => {
    const before = overlapOf(header, texts.source);
    const fits = (textOf: TextOf) => overlapOf(header, textOf) <= before;
    if (fits(texts.translation)) return [];
    const segments = header.sections.flatMap(({ text }) => segmentsIn(text));
    const translations = Object.fromEntries(segments.map((id) => [id, texts.translation(id)]));
    const budgets = withBudgets
      ? budgetsByTrial(translations, (cut) => fits((id) => cut[id] ?? ""))
      : undefined;
    const { place } = header;
    const fault = "is printed over the section beside it";
    return [{ box: `${place} ${index}`, segments, place, scale: 1, fits: false, fault, budgets }];
  });
}
