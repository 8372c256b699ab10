import { PDF_ASCENT, PDF_DESCENT } from "@isoglot/model";
import type { ShapedParagraph } from "../typesetting/shape-paragraph.js";

/** In ems: how far a line reaches above and below its baseline, and its least and its usual spacing. */
interface LineMetrics {
  ascent: number;
  descent: number;
  tightest: number;
  usual: number;
}

export const ALPHABETIC: LineMetrics = {
  ascent: PDF_ASCENT,
  descent: PDF_DESCENT,
  tightest: 1.06,
  usual: 1.18,
};
const IDEOGRAPHIC: LineMetrics = { ascent: 0.82, descent: 0.16, tightest: 1.2, usual: 1.35 };
/** Arabic, and the scripts of South and Southeast Asia, stack marks above and below. */
const STACKED: LineMetrics = { ascent: 0.85, descent: 0.3, tightest: 1.32, usual: 1.45 };
const STACKING_SCRIPT = /[\u0600-\u109f\u1780-\u17ff]/;
const IDEOGRAPHIC_SCRIPT = /[\u3040-\u9fff\uac00-\ud7af]/;

const metricsByText = new WeakMap<ShapedParagraph, LineMetrics>();

export function lineMetricsOf(paragraph: ShapedParagraph): LineMetrics {
  const known = metricsByText.get(paragraph);
  if (known) return known;
  const text = paragraph.clusters.map((cluster) => cluster.text).join("");
  const metrics = STACKING_SCRIPT.test(text)
    ? STACKED
    : IDEOGRAPHIC_SCRIPT.test(text)
      ? IDEOGRAPHIC
      : ALPHABETIC;
  metricsByText.set(paragraph, metrics);
  return metrics;
}
