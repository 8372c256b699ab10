import { IsoglotError } from "@isoglot/model";
import { addChartString, type Chart } from "../ooxml/chart.js";
import { openPackage } from "../ooxml/office-package.js";
import { followCells } from "./drawings.js";
import { finishWorkbook, readWorkbook } from "./read-workbook.js";
import { surveyWorkbook } from "./survey.js";

async function readEmbedded(chart: Chart, path: string): Promise<void> {
  const { office: document, text, place } = chart.reading;
  const office = await openPackage(document.zip.read(path));
  const survey = surveyWorkbook(office);
  // Nobody sees them, and the charts of other programs hold more references to them than we know of.
  survey.calculation.hideSheetNames();
  const wording = readWorkbook(office, survey, text, (segment) =>
    text.add(segment.text, { place, context: { role: "chart label" } }),
  );
  followCells(chart, wording);
  document.embed(path, { ...finishWorkbook(office, wording, text, place), frames: undefined });
}

/**
 * Translates the strings of a chart in a document or a presentation together with its embedded workbook.
 * Office fills the chart from that workbook again as soon as someone edits the data.
 */
export async function readChartData(chart: Chart): Promise<void> {
  const { office, part, text, place } = chart.reading;
  const [path] = office.related(part.path, "package");
  try {
    if (path && office.claim(path)) return await readEmbedded(chart, path);
  } catch (error) {
    if (!(error instanceof IsoglotError)) throw error;
  }
  for (const string of chart.strings) addChartString(chart, string);
  const hasData = office
    .relationships(part.path)
    .some(({ type }) => type === "package" || type === "oleObject");
  if (!hasData || !chart.strings.some(({ formula }) => formula)) return;
  const message =
    "A chart's data is in a workbook that was not translated. Updating the chart brings its old labels back.";
  text.warn({ code: "text-skipped", message, place });
}
