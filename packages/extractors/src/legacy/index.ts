import { type ConvertedLayout, type Extractor, IsoglotError } from "@isoglot/model";
import { convertWithLibreOffice, requireLibreOffice } from "@isoglot/platform/libreoffice";

const OOXML = "application/vnd.openxmlformats-officedocument";

const KINDS = {
  "application/msword": {
    original: "doc",
    inputFilter: "MS Word 97",
    mime: `${OOXML}.wordprocessingml.document`,
    load: () => import("../docx/index.js"),
  },
  "application/vnd.ms-powerpoint": {
    original: "ppt",
    inputFilter: "MS PowerPoint 97",
    mime: `${OOXML}.presentationml.presentation`,
    load: () => import("../pptx/index.js"),
  },
  "application/vnd.ms-excel": {
    original: "xls",
    inputFilter: "MS Excel 97",
    mime: `${OOXML}.spreadsheetml.sheet`,
    load: () => import("../xlsx/index.js"),
  },
};

/** Has LibreOffice turn a binary Office file into its modern kind, and reads that. */
export const extractor: Extractor<ConvertedLayout> = {
  async extract(bytes, context) {
    const kind = Object.entries(KINDS).find(([mime]) => mime === context.mime)?.[1];
    if (!kind) throw new IsoglotError("unsupported-format", `${context.mime} is not a binary Office format.`);
    const { original, inputFilter, mime } = kind;
    const extension = `${original}x`;
    requireLibreOffice(
      `Translating .${original} files`,
      `Or save the file as .${extension} and translate that.`,
    );
    const conversion = { from: original, to: extension, inputFilter, signal: context.signal };
    const [converted, modern] = await Promise.all([convertWithLibreOffice(bytes, conversion), kind.load()]);
    const extraction = await modern.extractor.extract(converted, { ...context, mime });
    // A .ppt has no `fontScale`, so text that must shrink needs sizes of its own.
    for (const frame of Object.values(extraction.layout.frames ?? {}).flat()) delete frame.autofit;
    const layout = {
      ...extraction.layout,
      original,
      converted: { mime, extension, base64: converted.toString("base64") },
    };
    return { ...extraction, layout };
  },
};
