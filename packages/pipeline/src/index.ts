export type { ExtractedDocument } from "./engine/document.js";
export { extractDocument, sourceLanguageOf, statedLanguage } from "./engine/extract.js";
export { stopsRun } from "./engine/failures.js";
export { renderDocument } from "./engine/render.js";
export type { Report } from "./engine/report.js";
export type {
  Checkpoints,
  Destination,
  Route,
  Supplier,
  TranslatedDocument,
} from "./engine/route.js";
export { askTranslator, inMemory, runDocument } from "./engine/run-document.js";
export {
  loadExtraction,
  type StoredDocument,
  type StoredLayout,
  storeExtraction,
} from "./engine/stored-document.js";
export { detectFormat, type Source } from "./formats/detect.js";
export type { Format, Workload } from "./formats/format.js";
export { type LocaleFormat, localeFormatOf, PO_MIME } from "./formats/locale.js";
export {
  folderOfLanguages,
  inPlaceTarget,
  isLocalePath,
  languageOfPath,
  localeOutputPath,
  qtOutputPath,
} from "./formats/locale-paths.js";
export { allFormats, formatOfMime, formatOfName, PLAIN_TEXT, resolveFormat } from "./formats/table.js";
export { isToolFile } from "./formats/tool-files.js";
export { guessWorkload, needsTail, TAIL_BYTES, workloadWith } from "./formats/workload.js";
export { type CustomFormat, registerFormat, registerProvider } from "./registry.js";
export { type Session, type SessionOptions, withSession } from "./session.js";
export type { Stages } from "./stages/stages.js";
