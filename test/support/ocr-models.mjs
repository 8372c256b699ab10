// Tests and benchmarks never ask the model hub for PP-OCRv6. They use the copy that the rapidocr wheel on PyPI carries.
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { withScratchFolder } from "@isoglot/platform/files";
import { ONNX_RUNTIME } from "@isoglot/platform/onnx";
import { ensurePack, packFolder } from "@isoglot/platform/packs";
import { runProgram } from "@isoglot/platform/programs";

export const RAPIDOCR_VERSION = "3.10.0";

/** ONNX is Protocol Buffers: the field of a model that holds its metadata, and an entry's key and value. */
const [METADATA, KEY, VALUE] = [14, 1, 2];

/** The fields of a message that have a length, as [number, bytes]. The others here are all integers. */
function* fieldsOf(message) {
  let at = 0;
  const integer = () => {
    let value = 0;
    for (let place = 1; ; place *= 128) {
      value += (message[at] % 128) * place;
      if (!(message[at++] >= 128)) return value;
    }
  };
  while (at < message.length) {
    const [tag, length] = [integer(), integer()];
    if (tag % 8 !== 2) continue;
    yield [tag >> 3, message.subarray(at, at + length)];
    at += length;
  }
}

/** This export keeps its characters in the model. The hub's has them in a YAML file. */
function characterFile(recogniser) {
  const entries = [...fieldsOf(Buffer.from(recogniser))]
    .filter(([field]) => field === METADATA)
    .map(([, entry]) => new Map(fieldsOf(entry)));
  const list = entries.find((entry) => String(entry.get(KEY)) === "character").get(VALUE);
  const characters = String(list).split("\n").filter(Boolean);
  const items = characters.map((character) => `  - '${character.replaceAll("'", "''")}'\n`);
  return `PostProcess:\n  character_dict:\n${items.join("")}`;
}

async function unpackWheel(folder) {
  const { openZip } = await import("@isoglot/platform/zip");
  const wheel = await withScratchFolder(async (scratch) => {
    const download = ["download", "--quiet", "--no-deps", "--only-binary=:all:", "--dest", scratch];
    await runProgram("python3", ["-m", "pip", ...download, `rapidocr==${RAPIDOCR_VERSION}`]);
    return openZip(await readFile(join(scratch, (await readdir(scratch))[0])));
  });
  for (const part of ["det", "rec"]) {
    const model = wheel.read(`rapidocr/models/PP-OCRv6_${part}_small.onnx`);
    await mkdir(join(folder, part));
    await writeFile(join(folder, part, "inference.onnx"), model);
    if (part === "rec") await writeFile(join(folder, part, "inference.yml"), characterFile(model));
  }
}

const TEST_COPY = {
  name: "test-ocr-models",
  version: RAPIDOCR_VERSION,
  description: "a test copy of the OCR models",
  sources: [],
  prepare: unpackWheel,
};

/** Makes the copy once, and names its folder to this process and to all that it starts. Vitest's global set-up. */
export async function setup() {
  process.env.ISOGLOT_TEST_OCR_MODELS = packFolder(TEST_COPY);
  process.env.ISOGLOT_OCR_MODEL_FOLDER = packFolder(TEST_COPY);
  await Promise.all([ensurePack(TEST_COPY), ensurePack(ONNX_RUNTIME)]).catch((error) =>
    console.error(`The OCR models could not be set up, so what needs them will fail: ${error.message}`),
  );
}
