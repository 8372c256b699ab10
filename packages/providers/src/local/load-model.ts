import { pathToFileURL } from "node:url";
import { IsoglotError, messageOf } from "@isoglot/model";
import { ensureTransformers, sessionOptions } from "@isoglot/platform/onnx";
import { findWeights } from "./model-folder.js";

export interface Tokenizer {
  eos_token_id: number;
  pad_token_id: number;
  unk_token_id: number;
  encode(text: string, options: { add_special_tokens: false }): number[];
  decode(ids: number[], options: { skip_special_tokens: true; clean_up_tokenization_spaces: false }): string;
  get_vocab(): Map<string, number>;
}

interface Tensor {
  tolist(): bigint[][];
}

interface Network {
  generate(request: Record<string, unknown>): Promise<Tensor>;
  dispose(): Promise<unknown>;
}

/** The part of transformers.js that Isoglot uses. */
interface Transformers {
  env: { allowRemoteModels: boolean; useFSCache: boolean; logLevel: number };
  LogLevel: { NONE: number };
  Tensor: new (type: "int64", data: BigInt64Array, dims: number[]) => Tensor;
  AutoTokenizer: { from_pretrained(folder: string): Promise<Tokenizer> };
  AutoModelForSeq2SeqLM: {
    from_pretrained(folder: string, options: Record<string, unknown>): Promise<Network>;
  };
}

export interface Model {
  tokenizer: Tokenizer;
  vocabulary: Map<string, number>;
  network: Network;
  /** Rows of equal length. */
  tensorOf(rows: number[][]): Tensor;
}

async function load(folder: string): Promise<Model> {
  const dtype = findWeights(folder).precision;
  const library: Transformers = await import(pathToFileURL(await ensureTransformers({ offline: true })).href);
  // Packs do the downloading, and the library's messages would mix with the results.
  Object.assign(library.env, {
    allowRemoteModels: false,
    useFSCache: false,
    logLevel: library.LogLevel.NONE,
  });
  // Further optimisation makes some versions of the runtime reject the quantised Opus-MT decoders.
  const session_options = { ...sessionOptions(), graphOptimizationLevel: "basic" };
  try {
    const tokenizer = await library.AutoTokenizer.from_pretrained(folder);
    return {
      tokenizer,
      vocabulary: tokenizer.get_vocab(),
      network: await library.AutoModelForSeq2SeqLM.from_pretrained(folder, { dtype, session_options }),
      tensorOf: (rows) =>
        new library.Tensor("int64", BigInt64Array.from(rows.flat(), BigInt), [
          rows.length,
          rows[0]?.length ?? 0,
        ]),
    };
  } catch (error) {
    const message = `Cannot load the translation model in ${folder}: ${messageOf(error)}`;
    throw new IsoglotError("no-provider", message, { cause: error });
  }
}

/** Each takes some hundred megabytes. */
const MOST_LOADED = 6;

/** By folder, the longest unused first. */
const loaded = new Map<string, Model>();

/** It may unload any other model, so the caller must have finished with those. */
export async function loadModel(folder: string): Promise<Model> {
  const model = loaded.get(folder) ?? (await load(folder));
  loaded.delete(folder);
  loaded.set(folder, model);
  for (const [name, { network }] of [...loaded].slice(0, -MOST_LOADED)) {
    loaded.delete(name);
    await network.dispose();
  }
  return model;
}
