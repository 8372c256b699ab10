import { type Extractor, IsoglotError, type PackageLayout, type Segment, type Warning } from "@isoglot/model";
import { findChild } from "@isoglot/platform/xml";
import { openZip, type Zip } from "@isoglot/platform/zip";
import { type PictureUse, withPictures } from "../inner-pictures/hand-back.js";
import { select } from "../spreadsheet/selection.js";
import { CODE_KEPT } from "../typed/code.js";
import { readXmlPart } from "../zipped/xml-part.js";
import { readFrames } from "./frames.js";
import { addSheetDirections, listSheets, readGrids } from "./grid.js";
import type { OdfPart } from "./part.js";
import { TextReader } from "./read-text.js";
import { addResults, interceptSpreadsheet, readWording, renameInSettings } from "./spreadsheet.js";
import { StyleSheet } from "./style-sheet.js";
import { addLocaleSlots, defaultLanguage } from "./styles.js";

const MANIFEST = "META-INF/manifest.xml";
const TEXT_PART = /^(meta|(.*\/)?(content|styles))\.xml$/;
const MACRO = /^(Basic\/.*\/(?!script-l)[^/]+\.xml|Scripts\/.+)$/;

function refuseEncrypted(zip: Zip): void {
  if (!zip.has(MANIFEST) || !zip.read(MANIFEST).includes(":encryption-data")) return;
  throw new IsoglotError(
    "password-required",
    "The file is password-protected. Save a copy without the password and translate that.",
  );
}

function placeOf(path: string): string | undefined {
  if (path.includes("/")) return path.slice(0, path.lastIndexOf("/"));
  return path === "meta.xml" ? "document properties" : undefined;
}

const isWorkbook = ({ root }: OdfPart) => findChild(root, "body", "spreadsheet");

export const extractor: Extractor<PackageLayout> = {
  async extract(bytes, { from, settings }) {
    const zip = await openZip(bytes);
    refuseEncrypted(zip);
    const segments: Segment[] = [];
    const addSegment = (segment: Omit<Segment, "id">) =>
      String(segments.push({ id: String(segments.length + 1), ...segment }));
    const open = (path: string): OdfPart => ({ ...readXmlPart(zip, path), slots: [], addSegment });
    const content = open("content.xml");
    const all = [
      content,
      ...zip.names.filter((name) => name !== content.path && TEXT_PART.test(name)).map(open),
    ];

    // An embedded workbook has formulas of its own, which nothing here would keep in step.
    const embedded = all
      .filter((part) => part !== content && isWorkbook(part))
      .map(({ path }) => placeOf(path));
    const parts = all.filter(({ path }) => !embedded.includes(placeOf(path)));
    const warnings = embedded.map(
      (place): Warning => ({
        code: "text-skipped",
        place,
        message: "An embedded workbook was not translated.",
      }),
    );
    const spreadsheet = isWorkbook(content);
    const wording =
      spreadsheet &&
      readWording(
        content,
        spreadsheet,
        parts,
        zip.names.some((name) => MACRO.test(name)),
      );
    const languages = [from?.split("-")[0], ...parts.map(defaultLanguage)];
    const pictures: PictureUse[] = [];
    const styles = parts.find(({ path }) => path === "styles.xml")?.root;
    const sheet = new StyleSheet(content.root, styles);
    if (wording) wording.selection = select(segments, listSheets(spreadsheet, sheet), settings);
    for (const part of parts) {
      wording?.selection?.enter();
      const intercept = wording && interceptSpreadsheet(part, wording);
      const reader = new TextReader(part, intercept, { styles, skipHidden: settings.skip_hidden });
      reader.read(part.root, { place: placeOf(part.path) });
      pictures.push(...reader.pictures);
      for (const place of reader.listings) warnings.push({ code: "text-kept", message: CODE_KEPT, place });
      // In a workbook the language decides how text is read as numbers and dates.
      if (!wording) addLocaleSlots(part, languages);
    }
    if (spreadsheet && wording) addResults(content, spreadsheet, wording);
    wording?.selection?.finish();
    if (spreadsheet) addSheetDirections(content, spreadsheet, sheet);
    if (wording && zip.has("settings.xml")) {
      const settings = open("settings.xml");
      renameInSettings(settings, wording);
      parts.push(settings);
    }

    const layout: PackageLayout = { kind: "package", parts: {} };
    for (const { path, encoding, slots } of parts)
      if (slots.length > 0) layout.parts[path] = { kind: "splice", encoding, slots };
    if (spreadsheet) layout.sheets = readGrids(content, spreadsheet, sheet, warnings);
    const frames = readFrames(content, sheet, (id) => segments[Number(id) - 1]);
    if (frames.length > 0) layout.frames = { [content.path]: frames };
    const finished = wording?.finish();
    if (finished) layout.keys = [finished.keys];
    warnings.push(...(finished?.warnings ?? []));
    return withPictures({ segments, layout, warnings }, zip, pictures, { settings });
  },

  async verify(bytes) {
    const zip = await openZip(bytes);
    for (const path of zip.names.filter((name) => TEXT_PART.test(name))) {
      readXmlPart(zip, path, { consume: () => true });
    }
  },
};
