// ISOGLOT_TEST_FUZZ=500 makes a long run, and ISOGLOT_TEST_SEED another one. A failure names its seed.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadConfig, translateText } from "@isoglot/library";
import { IsoglotError, mergeSettings } from "@isoglot/model";
import { withSession } from "@isoglot/pipeline";
import { StagePool } from "@isoglot/pipeline/stage-pool";
import sharp from "sharp";
import { afterAll, expect, test } from "vitest";
import { samples } from "../conformance/samples.js";
import { scratchFolder } from "../support/cli.js";
import { translateOn } from "../support/translate.js";
import { mutate, randomFrom } from "./mutate.js";

const ROUNDS = Number(process.env.ISOGLOT_TEST_FUZZ ?? 20);
const FIRST_SEED = Number(process.env.ISOGLOT_TEST_SEED ?? 1);
const options = { timeout: 180_000 + ROUNDS * 5000 };

/** In a process of their own, where a hang ends as `timeout` and a crash as `internal`. */
const stages = new StagePool({ size: 1, timeoutMs: 120_000, memoryMb: 1024 });
afterAll(() => stages.close());

/** The seeds whose input gave neither a result nor an error that names a cause. */
async function faultsOf(bytes, rounds, use) {
  const faults = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + rounds; seed++) {
    const mutated = await mutate(bytes, randomFrom(Math.imul(seed, 2_654_435_761)));
    await use(mutated).catch((error) => {
      const isCoded = error instanceof IsoglotError && !["internal", "timeout"].includes(error.code);
      if (!isCoded || /too much memory/.test(error.message)) faults.push(`seed ${seed}: ${error.message}`);
    });
  }
  return faults;
}

const translating = (name, more) => (bytes) =>
  withSession(
    { settings: mergeSettings({ from: "en", provider: "pseudo" }, more ?? {}), stages },
    async (session) => {
      await translateOn(session, { name, bytes }, "pl");
    },
  );

test.each(samples.filter(({ lossy, converted }) => !lossy && !converted))(
  "a damaged $name",
  options,
  async ({ name, content, settings }) => {
    expect(await faultsOf(Buffer.from(await content()), ROUNDS, translating(name, settings))).toEqual([]);
  },
);

test.each(["png", "jpeg", "webp", "tiff", "gif", "avif"])("a damaged %s picture", options, async (type) => {
  const drawing =
    '<svg width="120" height="40"><rect width="120" height="40" fill="white"/><text x="8" y="28" font-size="22">Open</text></svg>';
  const bytes = await sharp(Buffer.from(drawing)).toFormat(type).toBuffer();
  expect(await faultsOf(bytes, ROUNDS / 4, translating(`a.${type}`))).toEqual([]);
});

test.each(["wav", "mp3", "flac", "ogg", "m4a"])("a damaged %s recording", options, async (type) => {
  const path = join(scratchFolder(), `a.${type}`);
  execFileSync("ffmpeg", ["-v", "error", "-f", "lavfi", "-i", "anullsrc=r=16000:cl=mono", "-t", "0.3", path]);
  const settings = { audio: { whisper_model: "tiny", tts: "espeak" } };
  expect(await faultsOf(readFileSync(path), ROUNDS / 10, translating(`a.${type}`, settings))).toEqual([]);
});

const OWN_FILES = {
  "terms.csv": 'term,de,do_not_use,severity\nwidget,"Bauteil, klein",Dings,block\n',
  "terms.json":
    '{ "terms": [{ "canonical": "widget", "translations": { "de": "Bauteil" }, "do_not_use": ["Dings"] }] }',
  "terms.yaml": "terms:\n  - canonical: widget\n    translations:\n      de: Bauteil\n",
  "isoglot.toml":
    'to = ["de"]\nbatch_size = 10\n[ocr]\nnormalize = true\n[[sources]]\npath = "docs"\nout = "i18n/{locale}"\n',
};

test.each(Object.keys(OWN_FILES))("a damaged %s", options, async (name) => {
  const path = join(scratchFolder(), name);
  const use = async (bytes) => {
    writeFileSync(path, bytes);
    if (name.endsWith(".toml")) await loadConfig({ file: path });
    else
      await translateText("A widget", {
        from: "en",
        to: "de",
        provider: "pseudo",
        settings: { glossary: path },
      });
  };
  await use(OWN_FILES[name]);
  expect(await faultsOf(Buffer.from(OWN_FILES[name]), ROUNDS * 3, use)).toEqual([]);
});
