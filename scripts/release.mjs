// Gathers the workspaces' builds and the library's types into dist/, which is all that the package ships.
// Imports of one workspace by another become relative paths, so the package needs no workspace to run.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { ensureBuilt, ROOT, step, workspaceFolders } from "./setup.mjs";

const DIST = join(ROOT, "dist");
const LIBRARIES = join(DIST, "libraries");
const TYPES = join(DIST, ".types");
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const workspaces = new Map(workspaceFolders().map((folder) => [basename(folder), folder]));

/** Where a workspace's export lies in dist/. */
function placeOf(name, subpath) {
  const { exports } = readJson(join(workspaces.get(name), "package.json"));
  const target = subpath ? exports["./*"] : exports["."];
  return join(DIST, name, (target.default ?? target).replace("./dist/", "").replace("*", subpath));
}

function relinkImports(path) {
  const linkTo = (target) => {
    const link = relative(dirname(path), target).replaceAll(sep, "/");
    return JSON.stringify(link.startsWith(".") ? link : `./${link}`);
  };
  const code = readFileSync(path, "utf8")
    .replace(/"@isoglot\/([a-z]+)(?:\/([^"]+))?"/g, (_, name, subpath) => linkTo(placeOf(name, subpath)))
    .replace(/(?<=\bfrom |\bimport\()"([^"]+)"/g, (quoted, library) =>
      BUNDLED.includes(library) ? linkTo(join(LIBRARIES, `${bundleName(library)}.js`)) : quoted,
    );
  writeFileSync(path, code);
}

rmSync(DIST, { recursive: true, force: true });
// npm runs this after it has installed, or for `npm pack` in a fresh clone, before anything is.
if (existsSync(join(ROOT, "node_modules/turbo"))) step("npm", ["run", "--silent", "build"]);
else ensureBuilt();
const { BUNDLED, bundleLibraries, bundleName } = await import("./bundle-libraries.mjs");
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
await bundleLibraries(LIBRARIES);

const { version } = readJson(join(ROOT, "package.json"));
writeFileSync(join(DIST, "package.json"), `${JSON.stringify({ type: "module", version })}\n`);
