import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { withScratchFolder } from "@isoglot/platform/files";
import { cacheFolder } from "@isoglot/platform/folders";
import { ensurePack } from "@isoglot/platform/packs";
import { runProgram } from "@isoglot/platform/programs";

const FILES = ["config.json", "tokenizer.json", "tokenizer_config.json", "model.safetensors"];
const EXPORTER = fileURLToPath(new URL("export-smollm.py", import.meta.url));

function exportToGguf(folder) {
  return withScratchFolder(async (venv) => {
    const python = join(venv, "bin", "python");
    await runProgram("python3", ["-m", "venv", venv]);
    await runProgram(python, ["-m", "pip", "install", "--quiet", "numpy", "gguf"]);
    await runProgram(python, [EXPORTER, folder]);
    await rm(join(folder, "model.safetensors"));
  });
}

/** The path of SmolLM2-135M in GGUF form. It is made once, and kept with the packs. */
export async function ensureSmolLm() {
  const folder = await ensurePack({
    name: "test-smollm2",
    version: "1",
    description: "SmolLM2-135M-Instruct",
    sources: FILES.map((file) => ({ kind: "hub", repo: "HuggingFaceTB/SmolLM2-135M-Instruct", file })),
    prepare: exportToGguf,
  });
  return join(folder, "model.gguf");
}

const findOnPath = (name) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/** The one on the PATH, or else conda-forge's, which is installed into the cache. */
export async function ensureLlamaServer() {
  const prefix = join(cacheFolder(), "test-llama-cpp");
  const server = findOnPath("llama-server") ?? join(prefix, "bin", "llama-server");
  if (existsSync(server)) return server;
  const conda = ["micromamba", "mamba", "conda"].map(findOnPath).find(Boolean);
  if (!conda)
    throw new Error("This test needs llama.cpp's llama-server on the PATH, or micromamba to install it.");
  await runProgram(conda, [
    "create",
    "--yes",
    "--quiet",
    "--prefix",
    prefix,
    "--channel",
    "conda-forge",
    "llama.cpp=*=cpu*",
  ]);
  return server;
}
