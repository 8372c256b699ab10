// The public library. Whatever is exported here is kept in every later release.
export {
  type BuiltInProvider,
  type CustomProvider,
  type ErrorCode,
  IsoglotError,
  type Progress,
  type Settings,
  type SettingsInput,
  type Usage,
  type Warning,
  type WarningCode,
} from "@isoglot/model";
export type { Report } from "@isoglot/pipeline";
export { type CustomFormat, registerFormat, registerProvider } from "@isoglot/pipeline";
export type { FileProgress, FileResult, RunResult } from "@isoglot/project/files";
export {
  type Config,
  defineConfig,
  type LoadConfigOptions,
  type LoadedConfig,
  loadConfig,
} from "@isoglot/project/settings";
export { type Detection, detectLanguage } from "@isoglot/text/language";
export * from "./provider-factories.js";
export {
  type BytesOptions,
  type BytesResult,
  type FileOptions,
  resolveLanguageName,
  type TextOptions,
  type TextResult,
  translateBytes,
  translateDirectory,
  translateFile,
  translatePaths,
  translateText,
} from "./translate.js";
