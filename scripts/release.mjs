// Gathers the workspaces' builds and the library's types into dist/, which is all that the package ships.
// Imports of one workspace by another become relative paths, so the package needs no workspace to run.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { ensureBuilt, ROOT, step, workspaceFolders } from "./setup.mjs";

const DIST = join(ROOT, "dist");
const TYPES = join(DIST, ".types");
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const workspaces = new Map(workspaceFolders().map((folder) => [basename(folder), folder]));

/** Where a workspace's export lies in dist/. */
function placeOf(name, subpath) {
  const { exports } = readJson(join(workspaces.get(name), "package.json"));
  return join(DIST, name, exports[subpath ? `./${subpath}` : "."].default.replace("./dist/", ""));
}

function relinkImports(path) {
  const linkTo = (target) => {
    const link = relative(dirname(path), target).replaceAll(sep, "/");
    return JSON.stringify(link.startsWith(".") ? link : `./${link}`);
  };
  const code = readFileSync(path, "utf8").replace(/"@isoglot\/([a-z]+)(?:\/([^"]+))?"/g, (_, name, subpath) =>
    linkTo(placeOf(name, subpath)),
  );
  writeFileSync(path, code);
}

rmSync(DIST, { recursive: true, force: true });
// npm runs this after it has installed, or for `npm pack` in a fresh clone, before anything is.
if (existsSync(join(ROOT, "node_modules/turbo"))) step("npm", ["run", "--silent", "build"]);
else ensureBuilt();
step(process.execPath, [
  join(ROOT, "node_modules/typescript/bin/tsc"),
  "-p",
  "tsconfig.types.json",
  "--outDir",
  TYPES,
]);
for (const [name, folder] of workspaces) {
  mkdirSync(join(DIST, name), { recursive: true });
  cpSync(join(folder, "dist"), join(DIST, name), { recursive: true });
  const types = join(TYPES, relative(ROOT, folder), "src");
  if (existsSync(types)) cpSync(types, join(DIST, name), { recursive: true });
}
rmSync(TYPES, { recursive: true });
for (const name of readdirSync(DIST, { recursive: true })) {
  if (/\.(js|d\.ts)$/.test(name) && !name.startsWith(`web${sep}`)) relinkImports(join(DIST, name));
}

// Of the English OCR data, only the model that is used.
const { MODEL_FOLDER } = await import(pathToFileURL(join(DIST, "page/ocr/ocr-packs.js")).href);
const model = join(DIST, "page/ocr", MODEL_FOLDER);
cpSync(join(ROOT, "node_modules/@tesseract.js-data/eng", MODEL_FOLDER), model, { recursive: true });
writeFileSync(
  join(model, "NOTICE"),
  "The Tesseract project's English model, under the Apache License 2.0: https://www.apache.org/licenses/LICENSE-2.0\n",
);

const { version } = readJson(join(ROOT, "package.json"));
writeFileSync(join(DIST, "package.json"), `${JSON.stringify({ type: "module", version })}\n`);
