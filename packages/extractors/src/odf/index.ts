import { type Extractor, IsoglotError, type PackageLayout, type Segment, type Warning } from "@isoglot/model";
import { findChild } from "@isoglot/platform/xml";
import { openZip, type Zip } from "@isoglot/platform/zip";
import { readXmlPart } from "../zipped/xml-part.js";
import type { OdfPart } from "./part.js";
import { TextReader } from "./read-text.js";
import { addResults, interceptSpreadsheet, readWording, renameInSettings } from "./spreadsheet.js";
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
  async extract(bytes, { from }) {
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
    for (const part of parts) {
      new TextReader(part, wording && interceptSpreadsheet(part, wording)).read(part.root, {
        place: placeOf(part.path),
      });
      // In a workbook the language decides how text is read as numbers and dates.
      if (!wording) addLocaleSlots(part, languages);
    }
    if (spreadsheet && wording) addResults(content, spreadsheet, wording);
    if (wording && zip.has("settings.xml")) {
      const settings = open("settings.xml");
      renameInSettings(settings, wording);
      parts.push(settings);
    }

    const layout: PackageLayout = { kind: "package", parts: {} };
    for (const { path, encoding, slots } of parts)
      if (slots.length > 0) layout.parts[path] = { kind: "splice", encoding, slots };
    const finished = wording?.finish();
    if (finished) layout.keys = [finished.keys];
    return { segments, layout, warnings: [...warnings, ...(finished?.warnings ?? [])] };
  },

  async verify(bytes) {
    const zip = await openZip(bytes);
    for (const path of zip.names.filter((name) => TEXT_PART.test(name))) {
      readXmlPart(zip, path, { consume: () => true });
    }
  },
};
