export { type Config, defineConfig } from "./config-file.js";
export {
  type LoadConfigOptions,
  type LoadedConfig,
  loadConfig,
  PROJECT_FILE,
  userSettingsFile,
} from "./load-config.js";
