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
export { type Detection, detectLanguage } from "@isoglot/platform/detect-language";
export type { Report } from "./document.js";
export type { FileResult, RunResult } from "./files/results.js";
export type { FileProgress } from "./files/run-context.js";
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
} from "./library.js";
export * from "./provider-factories.js";
export { type CustomFormat, registerFormat, registerProvider } from "./registry.js";
export { type Config, defineConfig } from "./settings/config-file.js";
export { type LoadConfigOptions, type LoadedConfig, loadConfig } from "./settings/load-config.js";
