import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { defaultClientConditions, defineConfig, type Plugin } from "vite";

const packageFolder = (name: string) =>
  dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));

/** What PDF.js fetches by name, and only for a file that needs it. Liberation (GPL) gives way to system fonts. */
const PDF_DATA = { cmaps: /./, wasm: /\.wasm$|^LICENSE/, standard_fonts: /Symbol|Dingbats|FOXIT/ };

function pdfData(): Plugin {
  return {
    name: "pdf-data",
    generateBundle() {
      const copy = (path: string, fileName: string) =>
        this.emitFile({ type: "asset", fileName, source: readFileSync(path) });
      for (const [folder, wanted] of Object.entries(PDF_DATA)) {
        const from = join(packageFolder("pdfjs-dist"), folder);
        for (const name of readdirSync(from).filter((file) => wanted.test(file))) {
          copy(join(from, name), `pdf/${folder}/${name}`);
        }
      }
    },
  };
}

export default defineConfig({
  // Relative addresses, so that a proxy may serve the page under any path.
  base: "./",
  plugins: [pdfData()],
  resolve: { conditions: ["source", ...defaultClientConditions] },
  build: {
    target: ["chrome123", "firefox128", "safari17.5"],
    license: { fileName: "licenses.md" },
    reportCompressedSize: false,
    rolldownOptions: {
      // "use client" means something only to a server that renders React.
      onLog: (level, log, report) => {
        if (log.code !== "MODULE_LEVEL_DIRECTIVE") report(level, log);
      },
      treeshake: { moduleSideEffects: (id) => !/packages[\\/]model/.test(id) },
    },
  },
});
