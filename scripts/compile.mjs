// Strips the types from a workspace's src/ into dist/, file by file. `--all` does every workspace.
// Type checking is `npm run typecheck`'s job, so a build takes well under a second.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { build, transform } from "esbuild";
import { ROOT, workspaceFolders } from "./setup.mjs";

const NOT_SHIPPED = /\.(test|d)\.ts$|(^|[\\/])testing[\\/]/;

const filesIn = (folder) => (existsSync(folder) ? readdirSync(folder, { recursive: true }) : []);

/**
 * Every run loads these, and each file that Node loads costs it most of a millisecond, so their relative imports
 * are folded into them. Other importers then get a second copy, so a module whose state they share stays apart.
 */
const FOLDED = [
  "packages/model/src/index.ts",
  "packages/platform/src/xml.ts",
  "packages/platform/src/zip.ts",
  "packages/extractors/src/text/index.ts",
  "packages/renderers/src/splice/index.ts",
  "packages/translator/src/translator.ts",
  "packages/pipeline/src/formats/table.ts",
].map((path) => join(ROOT, path));
const APART = [join(ROOT, "packages/translator/src/scheduling/retry.js")];

/** Leaves as imports what stays apart, and what loads on first use. */
const leaveImports = (entry) => ({
  name: "leave-imports",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      const target = join(resolveDir, path);
      if (kind !== "dynamic-import" && !APART.includes(target)) return undefined;
      return { path: `./${relative(dirname(entry), target).replaceAll(sep, "/")}`, external: true };
    }),
});

const TARGET = { format: "esm", target: "node20" };

async function codeOf(source) {
  if (FOLDED.includes(source)) {
    const options = { ...TARGET, bundle: true, packages: "external", platform: "node", write: false };
    return (await build({ ...options, entryPoints: [source], plugins: [leaveImports(source)] }))
      .outputFiles[0].text;
  }
  return (await transform(readFileSync(source, "utf8"), { ...TARGET, loader: "ts", sourcefile: source }))
    .code;
}

async function compileFile(source, output) {
  const isFresh = existsSync(output) && statSync(output).mtimeMs > statSync(source).mtimeMs;
  if (isFresh && !FOLDED.includes(source)) return;
  const code = await codeOf(source);
  mkdirSync(dirname(output), { recursive: true });
  // A running program never sees half a file.
  writeFileSync(`${output}.${process.pid}`, code);
  renameSync(`${output}.${process.pid}`, output);
}

async function compileWorkspace(folder) {
  const sources = filesIn(join(folder, "src")).filter(
    (name) => name.endsWith(".ts") && !NOT_SHIPPED.test(name),
  );
  for (const name of filesIn(join(folder, "dist"))) {
    if (name.endsWith(".js") && !sources.includes(name.replace(/js$/, "ts"))) {
      rmSync(join(folder, "dist", name), { force: true });
    }
  }
  await Promise.all(
    sources.map((name) =>
      compileFile(join(folder, "src", name), join(folder, "dist", name.replace(/ts$/, "js"))).catch(
        (error) => {
          console.error(error.message);
          process.exitCode = 1;
        },
      ),
    ),
  );
}

const nodeWorkspaces = () =>
  workspaceFolders().filter((folder) => !existsSync(join(folder, "vite.config.ts")));

await Promise.all(
  (process.argv.includes("--all") ? nodeWorkspaces() : [process.cwd()]).map(compileWorkspace),
);
