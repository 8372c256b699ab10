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
import { dirname, join } from "node:path";
import { transform } from "esbuild";
import { workspaceFolders } from "./setup.mjs";

const NOT_SHIPPED = /\.(test|d)\.ts$|(^|[\\/])testing[\\/]/;

const filesIn = (folder) => (existsSync(folder) ? readdirSync(folder, { recursive: true }) : []);

async function compileFile(source, output) {
  if (existsSync(output) && statSync(output).mtimeMs > statSync(source).mtimeMs) return;
  const options = { format: "esm", target: "node20", loader: "ts", sourcefile: source };
  const { code } = await transform(readFileSync(source, "utf8"), options);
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
