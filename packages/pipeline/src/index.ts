// The public library. Whatever is exported here is kept in every later release.
export { type CustomProvider, type ErrorCode, IsoglotError } from "@isoglot/model";
export { translateDirectory, translateFile, translateText } from "./library.js";
export { defineConfig } from "./settings/config-file.js";
export { loadConfig } from "./settings/load-config.js";
