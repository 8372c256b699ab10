// Carries out what was settled for one frame, in the markup of its format.
import { type Fit, type Resizing, shownScale, type TextFrame } from "@isoglot/model";
import { mainSize } from "./find-scale.js";
import { paragraphsOf } from "./fit-frames.js";
import { lineUp } from "./line-up.js";
import type { Texts } from "./line-up-rows.js";
import { type OdfStyles, odfLength } from "./odf-styles.js";
import type { ParagraphChange } from "./paragraph-change.js";
import { type PartEdits, rounded } from "./part-edits.js";
import { enlarged } from "./use-room.js";
import {
  changeDrawingParagraph,
  placeShape,
  shrinkingSlots,
  sizeChartLabels,
  toEmus,
} from "./write-drawing-frame.js";
import { changeOdfParagraph, restyleOdfRow } from "./write-odf.js";
import { changeWordParagraph, twips } from "./write-word-frame.js";

export interface Writing {
  edits: PartEdits;
  part: string;
  texts: Texts;
  odfStyles(): OdfStyles;
}

function resize(
  { edits, part, odfStyles }: Writing,
  resizing: Resizing,
  taller: number,
  wider: number,
): void {
  if (resizing.kind === "word-row") {
    const names = Object.keys(edits.attributes(part, resizing.at));
    const [rule = "", height = ""] = ["hRule", "val"].map((local) =>
      names.find((name) => name.endsWith(local)),
    );
    if (rule && height)
      edits.setAttributes(part, resizing.at, {
        [rule]: "atLeast",
        [height]: twips(resizing.height + taller),
      });
  } else if (resizing.kind === "odf-row") {
    const properties = {
      "style:row-height": undefined,
      "style:min-row-height": odfLength(resizing.height + taller),
    };
    restyleOdfRow(edits, part, odfStyles(), resizing.at, properties);
  } else if (resizing.kind === "word-box") {
    for (const at of resizing.extents)
      edits.setAttributes(part, at, { cy: toEmus(resizing.height + taller) });
  } else if (resizing.kind === "old-box") {
    const { style = "" } = edits.attributes(part, resizing.at);
    const height = `$1height:${rounded(resizing.height + taller)}pt`;
    edits.setAttributes(part, resizing.at, { style: style.replace(/((?:^|;)\s*)height\s*:[^;]*/, height) });
  } else {
    const { box, align } = resizing;
    const grown = {
      ...box,
      left: box.left - wider * align,
      width: box.width + wider,
      height: box.height + taller,
    };
    if (resizing.kind === "shape")
      edits.rewrite(part, resizing, (markup) => placeShape(markup, edits.source(part), grown));
    else {
      const across = wider > 0 && { "svg:x": odfLength(grown.left), "svg:width": odfLength(grown.width) };
      edits.setAttributes(part, resizing.at, { ...across, "svg:height": odfLength(grown.height) });
    }
  }
}

export function writeFrame(writing: Writing, frame: TextFrame, fit: Fit): void {
  const { edits, part, texts, odfStyles } = writing;
  const { dialect, room, labelsOf } = frame;
  const [taller = 0, wider = 0] = [fit.notes?.taller, fit.notes?.wider].map((points) => Number(points ?? 0));
  if (room && taller + wider > 0) resize(writing, room.resizing, taller, wider);
  const startsWrapping = Boolean(fit.notes?.startsWrapping);
  if (startsWrapping && frame.autofit) edits.setAttributes(part, frame.autofit.start, { wrap: "square" });
  const scale = fit.scale < 1 ? fit.scale : undefined;
  if (labelsOf) {
    if (scale) edits.rewrite(part, labelsOf, (markup) => sizeChartLabels(markup, mainSize(frame) * scale));
    return;
  }
  const isDrawing = dialect === undefined || dialect === "chart";
  // Smaller text passes other tab stops and wraps less, so it is lined up again.
  const widened = enlarged(frame, 0, { wider, startsWrapping });
  const lined = scale || fit.notes?.movesLines ? lineUp(widened, texts, fit.scale) : undefined;
  for (const paragraph of paragraphsOf(frame)) {
    const more = lined?.indents.get(paragraph);
    const change: ParagraphChange = {
      scale: scale && scale * shownScale(frame),
      breaks: lined?.breaks.get(paragraph),
      indent: more && more + paragraph.margins - (paragraph.startMargin ?? 0),
      stops: lined?.stops.get(paragraph),
      gaps: lined?.gaps.get(paragraph),
    };
    const movesLines = change.breaks || change.indent || change.stops || change.gaps;
    if (!movesLines && (isDrawing || !scale)) continue;
    if (isDrawing)
      edits.rewrite(part, paragraph, (markup) => changeDrawingParagraph(markup, paragraph, change));
    else if (dialect !== "word") changeOdfParagraph(edits, part, odfStyles(), paragraph, change);
    else
      edits.rewrite(part, paragraph, (markup) =>
        changeWordParagraph(markup, edits.source(part), paragraph, change),
      );
  }
  if (isDrawing && scale) for (const slot of shrinkingSlots(frame, fit)) edits.add(part, slot);
}
