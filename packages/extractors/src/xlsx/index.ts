import type { Extractor, PackageLayout, Warning } from "@isoglot/model";
import { descendants } from "@isoglot/platform/xml";
import { withPictures } from "../inner-pictures/hand-back.js";
import { DocumentText } from "../ooxml/document-text.js";
import { type OfficePackage, openPackage } from "../ooxml/office-package.js";
import { readTitle } from "../ooxml/plain-text.js";
import { select } from "../spreadsheet/selection.js";
import type { Sheet } from "./cells.js";
import { addDirections } from "./direction.js";
import { readGrids } from "./grid.js";
import { finishWorkbook, readWorkbook } from "./read-workbook.js";
import { MACROS, type Survey, surveyWorkbook } from "./survey.js";

/** Words in a number format, as in `0 "days"`. Currency codes and the particles of dates are no loss. */
const FORMAT_WORDS = /\p{Ll}{3}/u;

function formatWarnings(office: OfficePackage, { part }: Survey): Warning[] {
  const styles = office.related(part.path, "styles").map((path) => office.part(path));
  const formats = styles
    .filter(({ source }) => /formatCode=[^>]*&quot;/.test(source))
    .flatMap(({ path }) => descendants(office.sharedRoot(path), "numFmt"));
  const quoted = formats.flatMap(({ attributes }) => attributes.formatCode?.match(/"[^"]*"/g) ?? []);
  const words = [...new Set(quoted.filter((text) => FORMAT_WORDS.test(text)))];
  if (words.length === 0) return [];
  return [
    {
      code: "text-skipped",
      message: `Words in number formats are kept: ${words.join(", ")}.`,
      place: "styles",
    },
  ];
}

function refreshWarnings(office: OfficePackage, { tables }: Survey): Warning[] {
  const filled = tables.filter(({ part }) => office.related(part.path, "queryTable").length > 0);
  if (filled.length === 0) return [];
  const message =
    "Tables here are filled by a query. Refreshing them brings back untranslated text, which translated lookups do not find.";
  return [{ code: "text-kept", message, place: `table ${filled.map(({ name }) => name).join(", ")}` }];
}

function macroWarnings(office: OfficePackage, { part }: Survey): Warning[] {
  if (office.related(part.path, ...MACROS).length === 0) return [];
  const message = "Macros are not translated. One that looks for a cell's text may no longer find it.";
  return [{ code: "text-skipped", message, place: "macros" }];
}

const listSheet = ({ name, isHidden, cells }: Sheet) => ({
  name,
  isHidden,
  texts: () => cells.flatMap(({ row, column, string }) => (string ? { row, column, text: string.text } : [])),
});

export const extractor: Extractor<PackageLayout> = {
  async extract(bytes, { settings }) {
    const office = await openPackage(bytes);
    const text = new DocumentText();
    const survey = surveyWorkbook(office, { byColumn: Boolean(settings.columns?.length) });
    const selection = select(text.segments, survey.sheets.map(listSheet), settings);
    const wording = readWorkbook(
      office,
      survey,
      text,
      ({ text: words, ...details }) => text.add(words, details),
      selection,
    );
    readTitle(office, text);
    selection?.finish();
    addDirections(office, survey);
    const sheets = readGrids(office, survey, wording, text.warnings);
    const layout = { ...finishWorkbook(office, wording, text), sheets };
    const limits = [formatWarnings, refreshWarnings, macroWarnings].flatMap((find) => find(office, survey));
    const warnings = [...text.warnings, ...limits];
    const unsent = survey.sheets.flatMap(({ name, isHidden }) =>
      isHidden && settings.skip_hidden ? `sheet ${name}` : [],
    );
    const pictures = text.pictures.filter(({ place }) => !unsent.includes(place));
    return withPictures({ segments: text.segments, layout, warnings }, office.zip, pictures, { settings });
  },
};
