// These packages are mostly source maps, types and second builds of themselves: about 85 MB, of which 3 run.
// The release carries just that code, with the licences, so they are development dependencies.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./setup.mjs";

export const BUNDLED = ["@anthropic-ai/sdk", "@cantoo/pdf-lib", "openai"];

export const bundleName = (library) => library.replace("@", "").replace("/", "-");

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`# ${name} ${version} (${license})`, ...texts].join("\n\n");
}

export async function bundleLibraries(outdir) {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: BUNDLED.map((library) => ({ in: library, out: bundleName(library) })),
    external: Object.keys(dependencies),
    outdir,
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    mainFields: ["module", "main"],
    // For the CommonJS packages among their dependencies.
    banner: {
      js: 'import { createRequire as makeRequire } from "node:module";\nconst require = makeRequire(import.meta.url);',
    },
    metafile: true,
    logLevel: "error",
  });
  const folders = Object.keys(metafile.inputs).map(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0],
  );
  const licences = [...new Set(folders)].filter(Boolean).map((folder) => licenceOf(join(ROOT, folder)));
  writeFileSync(join(outdir, "LICENSES.md"), `${licences.sort().join("\n\n")}\n`);
}
