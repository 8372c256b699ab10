import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { speech } from "../audio/testing/sound.js";
import { wordErrorRate } from "../audio/testing/word-errors.mjs";
import { runCli, scratchFolder } from "../support/cli.js";

const SPANISH = [
  "Mi hermana vive en una casa pequeña.",
  "El tren llega por la mañana.",
  "Mañana vamos a comprar un libro para mi padre.",
];

test("Spanish that is dubbed into English with Piper and heard again gives back the translation", async () => {
  const cwd = scratchFolder({ "a.wav": speech(SPANISH, { voice: "es" }).bytes });
  const options = ["--provider", "apertium", "--tts", "piper", "--subtitles", "vtt", "--out", "dub.wav"];
  const dubbed = await runCli(["a.wav", "--to", "en", ...options], { cwd });
  expect(dubbed.code, dubbed.stderr).toBe(0);
  const translation = readFileSync(join(cwd, "dub.vtt"), "utf8").replace(/^(WEBVTT|\d.*)$/gm, "");
  expect(translation).toContain("sister lives in a small house");

  const { stdout } = await runCli(["extract", "dub.wav", "--json"], { cwd });
  const { from, segments } = JSON.parse(stdout);
  const heard = segments.map(({ text }) => text).join(" ");
  expect(from).toBe("en");
  expect(wordErrorRate(translation, heard), heard).toBeLessThanOrEqual(0.1);
}, 900_000);
