import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

type Call = (...values: number[]) => number;
type Subsetter = { memory: { buffer: ArrayBuffer } } & Record<
  | "_initialize"
  | "malloc"
  | "hb_blob_create"
  | "hb_blob_get_data"
  | "hb_blob_get_length"
  | "hb_face_create"
  | "hb_face_reference_blob"
  | "hb_set_add"
  | "hb_subset_input_create_or_fail"
  | "hb_subset_input_glyph_set"
  | "hb_subset_input_set"
  | "hb_subset_input_set_flags"
  | "hb_subset_or_fail",
  Call
>;

/** Node has it, but only the browser's type library declares it. */
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  instantiate(module: object): Promise<{ exports: Subsetter }>;
};

// From hb-blob.h and hb-subset.h.
const WRITABLE = 2;
const NO_HINTING = 0x1;
const RETAIN_GLYPH_IDS = 0x2;
const NO_LAYOUT_CLOSURE = 0x200;
const TABLES_TO_DROP = 3;

/** Text in a PDF is already shaped. */
const UNUSED_TABLES = ["GSUB", "GPOS", "GDEF", "BASE", "STAT", "vhea", "vmtx"];

let compiled: Promise<object> | undefined;

/** A font with only these glyphs, which keep their numbers. */
export async function subsetFont(font: Uint8Array, glyphs: Iterable<number>): Promise<Uint8Array> {
  compiled ??= readFile(createRequire(import.meta.url).resolve("harfbuzzjs/dist/harfbuzz-subset.wasm")).then(
    WebAssembly.compile,
  );
  // An instance of its own, so that all its memory goes when it does.
  const { exports: hb } = await WebAssembly.instantiate(await compiled);
  hb._initialize();
  const pointer = hb.malloc(font.length);
  new Uint8Array(hb.memory.buffer).set(font, pointer);
  const face = hb.hb_face_create(hb.hb_blob_create(pointer, font.length, WRITABLE, 0, 0), 0);
  const input = hb.hb_subset_input_create_or_fail();
  hb.hb_subset_input_set_flags(input, NO_HINTING | RETAIN_GLYPH_IDS | NO_LAYOUT_CLOSURE);
  for (const tag of UNUSED_TABLES)
    hb.hb_set_add(hb.hb_subset_input_set(input, TABLES_TO_DROP), Buffer.from(tag).readUInt32BE());
  for (const glyph of glyphs) hb.hb_set_add(hb.hb_subset_input_glyph_set(input), glyph);
  const subset = hb.hb_subset_or_fail(face, input);
  if (!subset) throw new Error("A font could not be subset.");
  const blob = hb.hb_face_reference_blob(subset);
  const start = hb.hb_blob_get_data(blob, 0);
  return new Uint8Array(hb.memory.buffer).slice(start, start + hb.hb_blob_get_length(blob));
}
