import { readChart } from "./chart.js";
import { addChartFrames, chartSize } from "./chart-frames.js";
import type { Reading } from "./plain-text.js";
import { readSmartArt } from "./smart-art.js";

/** What a part can hold that only another program can read, by the type of its relationship. */
const FOREIGN_CONTENT: Record<string, string> = {
  oleObject: "An embedded object",
  package: "An embedded file",
  aFChunk: "Imported content (altChunk)",
  control: "An ActiveX control",
};

/** The charts and SmartArt of a part of a document or a presentation. Reports what cannot be read. */
export async function readGraphics(
  reading: Reading,
  clearHeightOf?: (chart: string) => number | undefined,
): Promise<void> {
  const { office, part, text, place } = reading;
  for (const path of office.related(part.path, "chart", "chartEx").filter((path) => office.claim(path))) {
    const { readChartData } = await import("../xlsx/chart-data.js");
    const chart = readChart({ ...reading, part: office.part(path) });
    await readChartData(chart);
    const size = chartSize(reading, path);
    addChartFrames(chart, size && { ...size, clearHeight: clearHeightOf?.(path) });
  }
  readSmartArt(reading);
  for (const [type, name] of Object.entries(FOREIGN_CONTENT)) {
    if (office.related(part.path, type).length === 0) continue;
    text.warn({ code: "text-skipped", message: `${name} is kept as it is.`, place });
  }
}
