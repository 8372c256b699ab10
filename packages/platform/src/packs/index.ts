export { ensurePack, isPackInstalled, packFolder } from "./ensure-pack.js";
export type { HubSource, NpmSource, Pack, PackOptions } from "./pack.js";
