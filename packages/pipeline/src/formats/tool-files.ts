import { basename } from "node:path";
import { formatOfName } from "./table.js";

/** They lie among a site's or a project's documents, and a changed string in one breaks the build. */
const TOOL_FILE =
  /\.(config|min|d)\.[cm]?[jt]s$|^(package(-lock)?|composer|[jt]sconfig(\..+)?)\.json$|^(pnpm-lock|docker-compose|compose)\.ya?ml$|^(Cargo|pyproject)\.toml$|^pom\.xml$/;

export const isToolFile = (path: string): boolean => TOOL_FILE.test(basename(path));

/** Hidden files, installed packages, macOS's copies of attributes, and Office's lock files. */
const HIDDEN = /(^|\/)(\.|~\$|(__MACOSX|node_modules)\/)/;

/** Whether a file inside another is one to translate, by its path there. */
export function isForTranslating(path: string): boolean {
  return formatOfName(path) !== undefined && !isToolFile(path) && !HIDDEN.test(path);
}
