import { mkdir, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { IsoglotError, messageOf } from "@isoglot/model";
import { ensurePack, isPackInstalled, packFolder } from "./ensure-pack.js";
import type { NpmSource, Pack, PackOptions } from "./pack.js";

function npmModule(name: string, version: string, integrity: string, keep?: NpmSource["keep"]): NpmSource {
  return { kind: "npm", name, version, integrity, into: `node_modules/${name}`, keep };
}

export const ONNX_RUNTIME: Pack = {
  name: "onnx",
  version: `1.30.0-${process.platform}-${process.arch}`,
  description: "the ONNX runtime",
  sources: [
    npmModule(
      "onnxruntime-node",
      "1.30.0",
      "sha512-twhs1C2C/BFkz1yc5OY0KIU2GUq6DURO7hD4bx5Q2Qy3nAMJwRXW8xU3NVczE29VA9lolLOYepoD8fjTGOfIqw==",
      (path) => !path.startsWith("bin/") || path.includes(`/${process.platform}/${process.arch}/`),
    ),
    npmModule(
      "onnxruntime-common",
      "1.30.0",
      "sha512-7fdVWjAID1dVhH/G8qK3APARunV4VkBFoCQAP7qp4Wkab0mrorvmc+sqiT+mKXOzDqdjN5j+/Z9nb4gzNPWcyA==",
    ),
  ],
};

/**
 * transformers.js imports three packages. Two are forwarded to the runtime's pack, so that a process
 * holds one runtime; the third reads pictures, which translation never asks for.
 */
async function supplyImports(folder: string): Promise<void> {
  const runtime = (name: string) =>
    `require("../../../${basename(packFolder(ONNX_RUNTIME))}/node_modules/${name}")`;
  const modules = {
    "onnxruntime-node": `module.exports = ${runtime("onnxruntime-node")};`,
    "onnxruntime-common": `exports.Tensor = ${runtime("onnxruntime-common")}.Tensor;`,
    sharp: 'module.exports = () => { throw new Error("This pack reads no pictures."); };',
  };
  for (const [name, code] of Object.entries(modules)) {
    await mkdir(join(folder, "node_modules", name));
    await writeFile(join(folder, "node_modules", name, "index.js"), `${code}\n`);
    await writeFile(join(folder, "node_modules", name, "package.json"), '{ "main": "index.js" }\n');
  }
}

const TRANSFORMERS_ENTRY = "dist/transformers.node.mjs";

const TRANSFORMERS: Pack = {
  name: "local",
  version: `4.3.2-${ONNX_RUNTIME.version}`,
  description: "neural translation on this machine (transformers.js)",
  sources: [
    npmModule(
      "@huggingface/transformers",
      "4.3.2",
      "sha512-V3+dqf3iWlRYJ9I9GreM3zGQd0lAXnnoPeddmkOQYWAEE4l/+Fi6p7tx/qVUJlKQgLXGim2W76rTOzz+eC0i7g==",
      (path) => [TRANSFORMERS_ENTRY, "package.json", "LICENSE"].includes(path),
    ),
  ],
  async prepare(folder, options) {
    await ensurePack(ONNX_RUNTIME, options);
    await supplyImports(folder);
  },
};

export function listOnnxPacks(): Pack[] {
  return [ONNX_RUNTIME, TRANSFORMERS];
}

const OPUS_FILES = [
  "config.json",
  "generation_config.json",
  "tokenizer.json",
  "tokenizer_config.json",
  "onnx/encoder_model_quantized.onnx",
  "onnx/decoder_model_merged_quantized.onnx",
];

/** An Opus-MT model as converted for transformers.js, by its languages: `en-de`, `ROMANCE-en`. */
export function opusPack(pair: string): Pack {
  const name = `opus-mt-${pair}`;
  return {
    name,
    version: "1",
    description: `the translation model ${name}`,
    sources: OPUS_FILES.map((file) => ({ kind: "hub", repo: `Xenova/${name}`, file })),
    prepare: async (_folder, options) => void (await ensurePack(TRANSFORMERS, options)),
  };
}

/** Also finds the Opus-MT models, which are not listed. */
export function findOnnxPack(name: string): Pack | undefined {
  const pair = /^opus-mt-(\w+-\w+)$/.exec(name)?.[1];
  return pair ? opusPack(pair) : listOnnxPacks().find((pack) => pack.name === name);
}

/** Whether `isoglot setup local` has been run. */
export function isLocalSetUp(): boolean {
  return isPackInstalled(TRANSFORMERS);
}

export interface OnnxTensor {
  data: Float32Array | BigInt64Array;
  dims: readonly number[];
}

export interface OnnxSession {
  inputNames: readonly string[];
  outputNames: readonly string[];
  run(inputs: Record<string, OnnxTensor>): Promise<Record<string, OnnxTensor>>;
  release(): Promise<void>;
}

/** The part of onnxruntime-node that Isoglot uses. */
export interface OnnxRuntime {
  Tensor: new (type: "float32" | "int64", data: OnnxTensor["data"], dims: readonly number[]) => OnnxTensor;
  InferenceSession: { create(path: string, options?: Record<string, unknown>): Promise<OnnxSession> };
}

/** Threads that spin while they wait make a model many times slower on a busy machine. */
export function sessionOptions(threads = availableParallelism()): Record<string, unknown> {
  return { intraOpNumThreads: threads, extra: { session: { intra_op: { allow_spinning: "0" } } } };
}

export async function loadOnnxRuntime(options: PackOptions): Promise<OnnxRuntime> {
  const folder = await ensurePack(ONNX_RUNTIME, options);
  process.env.ORT_DISABLE_TELEMETRY = "1";
  try {
    return createRequire(join(folder, "index.js"))("onnxruntime-node");
  } catch (error) {
    const cause = messageOf(error).split("\n")[0];
    const message = `The ONNX runtime does not load on ${process.platform} ${process.arch}: ${cause}`;
    throw new IsoglotError("tool-missing", message, { cause: error });
  }
}

/** The path of the transformers.js module, ready to import. */
export async function ensureTransformers(options: PackOptions): Promise<string> {
  const folder = await ensurePack(TRANSFORMERS, options);
  await loadOnnxRuntime(options);
  return join(folder, "node_modules/@huggingface/transformers", TRANSFORMERS_ENTRY);
}
