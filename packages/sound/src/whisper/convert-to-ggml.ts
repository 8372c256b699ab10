import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { IsoglotError, messageOf } from "@isoglot/model";
import { readIfExists, writeAtomically } from "@isoglot/platform/files";
import { FREQUENCY_BINS, melFilters } from "./mel-filters.js";
import { readTensors, type StoredTensor } from "./safetensors.js";

export const GGML_MAGIC = 0x67676d6c;
const [FLOAT_32, FLOAT_16] = [0, 1];

/** The entries of config.json that a ggml file starts with, in its order. */
const DIMENSIONS = [
  "vocab_size",
  "max_source_positions",
  "d_model",
  "encoder_attention_heads",
  "encoder_layers",
  "max_target_positions",
  "d_model",
  "decoder_attention_heads",
  "decoder_layers",
  "num_mel_bins",
];

/** From the names of Transformers to those of OpenAI's own code, applied in order. */
const RENAMES: [RegExp, string][] = [
  [/^model\./, ""],
  [/\.layers\./, ".blocks."],
  [/\.self_attn/, ".attn"],
  [/\.encoder_attn/, ".cross_attn"],
  [/\.final_layer_norm/, ".mlp_ln"],
  [/_layer_norm/, "_ln"],
  [/^encoder\.layer_norm/, "encoder.ln_post"],
  [/^decoder\.layer_norm/, "decoder.ln"],
  [/\.q_proj/, ".query"],
  [/\.k_proj/, ".key"],
  [/\.v_proj/, ".value"],
  [/\.out_proj/, ".out"],
  [/\.fc1/, ".mlp.0"],
  [/\.fc2/, ".mlp.2"],
  [/embed_positions\.weight/, "positional_embedding"],
  [/embed_tokens/, "token_embedding"],
];

const bytesOf = (array: ArrayBufferView) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
const integers = (...values: number[]) => bytesOf(Int32Array.from(values));

/** Rounds to IEEE 754 half precision. */
function toHalves(values: Float32Array): Uint16Array {
  const bits = new Uint32Array(values.buffer, values.byteOffset, values.length);
  const halves = new Uint16Array(values.length);
  const [smallestNormal, largest, exponentShift] = [0x38800000, 0x7bff, 0x38000000];
  for (let index = 0; index < bits.length; index++) {
    const word = bits[index] ?? 0;
    const size = word & 0x7fffffff;
    const half =
      size < smallestNormal
        ? Math.round(Math.abs(values[index] ?? 0) * 2 ** 24)
        : Math.min(largest, (size - exponentShift + 0x1000) >>> 13);
    halves[index] = ((word >>> 16) & 0x8000) | half;
  }
  return halves;
}

function* tensorRecord({ name: storedName, shape: storedShape, values }: StoredTensor) {
  const name = RENAMES.reduce((renamed, [from, to]) => renamed.replace(from, to), storedName);
  const shape = /conv\d\.bias/.test(name) ? [...storedShape, 1] : storedShape;
  const halved = storedShape.length > 1 && !name.endsWith("positional_embedding");
  yield integers(shape.length, name.length, halved ? FLOAT_16 : FLOAT_32, ...shape.toReversed());
  yield Buffer.from(name);
  yield bytesOf(halved ? toHalves(values) : values);
}

/** GPT-2's vocabularies spell printable bytes as themselves, and the others as U+0100 onwards. */
function vocabularyRecord(vocabulary: Record<string, number>): Buffer {
  const hidden = Array.from({ length: 256 }, (_, byte) => byte).filter(
    (byte) => byte <= 0x20 || (byte >= 0x7f && byte <= 0xa0) || byte === 0xad,
  );
  const tokens = Object.entries(vocabulary).sort((a, b) => a[1] - b[1]);
  const records = tokens.flatMap(([token]) => {
    const bytes = [...token].map((letter) => hidden[letter.charCodeAt(0) - 256] ?? letter.charCodeAt(0));
    return [integers(bytes.length), Uint8Array.from(bytes)];
  });
  return Buffer.concat([integers(tokens.length), ...records]);
}

async function readJson<Shape>(folder: string, name: string): Promise<Shape | undefined> {
  const bytes = await readIfExists(join(folder, name));
  return bytes && JSON.parse(bytes.toString());
}

async function* ggmlFile(folder: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const config = await readJson<Record<string, unknown>>(folder, "config.json");
  if (config?.model_type !== "whisper") throw new Error("it has no config.json of a Whisper model");
  const vocabulary =
    (await readJson<Record<string, number>>(folder, "vocab.json")) ??
    (await readJson<{ model: { vocab: Record<string, number> } }>(folder, "tokenizer.json"))?.model.vocab;
  if (!vocabulary) throw new Error("it has neither vocab.json nor tokenizer.json");
  const weights = (await readdir(folder)).filter((name) => /^model(-\d+-of-\d+)?\.safetensors$/.test(name));
  if (weights.length === 0) throw new Error("it has no model.safetensors");

  const bands = Number(config.num_mel_bins);
  yield integers(GGML_MAGIC, ...DIMENSIONS.map((key) => Number(config[key])), FLOAT_16);
  yield integers(bands, FREQUENCY_BINS);
  yield bytesOf(melFilters(bands));
  yield vocabularyRecord(vocabulary);
  for (const file of weights) {
    for await (const tensor of readTensors(join(folder, file))) {
      signal?.throwIfAborted();
      // The output projection is the token embedding again.
      if (tensor.name !== "proj_out.weight") yield* tensorRecord(tensor);
    }
  }
}

/** Converts a Whisper model as Transformers saves it into the one file that whisper.cpp reads. */
export function convertToGgml(folder: string, output: string, signal?: AbortSignal): Promise<void> {
  async function* chunks() {
    try {
      yield* ggmlFile(folder, signal);
    } catch (error) {
      if (signal?.aborted) throw new IsoglotError("cancelled", "Cancelled.");
      const message = `Cannot use the Whisper model: ${messageOf(error)}.`;
      throw new IsoglotError("invalid-setting", message, { cause: error });
    }
  }
  return writeAtomically(output, chunks());
}
