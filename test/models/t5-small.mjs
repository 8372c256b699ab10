import { rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { withScratchFolder } from "@isoglot/platform/files";
import { ensurePack } from "@isoglot/platform/packs";
import { runProgram } from "@isoglot/platform/programs";

const FILES = [
  "config.json",
  "generation_config.json",
  "tokenizer.json",
  "tokenizer_config.json",
  "model.safetensors",
];
const EXPORTER = fileURLToPath(new URL("export-t5.py", import.meta.url));

function exportToOnnx(folder) {
  return withScratchFolder(async (venv) => {
    const python = join(venv, "bin", "python");
    await runProgram("python3", ["-m", "venv", venv]);
    await runProgram(python, ["-m", "pip", "install", "--quiet", "numpy", "onnx", "safetensors"]);
    await runProgram(python, [EXPORTER, folder]);
    await rm(join(folder, "model.safetensors"));
  });
}

/** The folder of t5-small in ONNX form. It is made once, and kept with the packs. */
export function ensureT5() {
  return ensurePack({
    name: "test-t5-small",
    version: "1",
    description: "t5-small",
    sources: FILES.map((file) => ({ kind: "hub", repo: "google-t5/t5-small", file })),
    prepare: exportToOnnx,
  });
}
