import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

interface Fallbacks {
  unix: string;
  mac: string;
  windows: string;
}

function folder(variable: string, fallbacks: Fallbacks): string {
  const given = process.env[variable];
  // The XDG specification says to ignore a relative path.
  if (given && isAbsolute(given)) return join(given, "isoglot");
  if (process.platform === "darwin") return join(homedir(), "Library", fallbacks.mac, "isoglot");
  if (process.platform !== "win32") return join(homedir(), fallbacks.unix, "isoglot");
  return join(process.env.LOCALAPPDATA ?? join(homedir(), "AppData", "Local"), "isoglot", fallbacks.windows);
}

/** Memory, history, backups and jobs. */
export function dataFolder(): string {
  return folder("XDG_DATA_HOME", { unix: ".local/share", mac: "Application Support", windows: "Data" });
}

/** Packs, and whatever else can be made again. */
export function cacheFolder(): string {
  return folder("XDG_CACHE_HOME", { unix: ".cache", mac: "Caches", windows: "Cache" });
}

export function configFolder(): string {
  return folder("XDG_CONFIG_HOME", { unix: ".config", mac: "Preferences", windows: "Config" });
}
