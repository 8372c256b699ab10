import { createReadStream, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { listOnnxPacks } from "@isoglot/platform/onnx";
import { ensurePack, packFolder } from "@isoglot/platform/packs";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { ROOT, runCli, scratchFolder } from "../support/cli.js";
import { ensureT5 } from "./t5-small.mjs";

// In the user's own cache, the runtime's pack would make `local` their default provider.
process.env.XDG_CACHE_HOME = join(ROOT, ".cache", "model-tests");

let t5 = "";
beforeAll(async () => {
  t5 = await ensureT5();
  for (const pack of listOnnxPacks()) await ensurePack(pack);
}, 900_000);

async function translateFile(name, content, to, options, env) {
  const cwd = scratchFolder({ [name]: content });
  const run = await runCli([name, "--to", to, "--out", `out-${name}`, "--no-memory", ...options], {
    cwd,
    env,
  });
  return { ...run, read: () => readFileSync(join(cwd, `out-${name}`), "utf8") };
}

test("t5-small translates Markdown, and the markup stays round its words", async () => {
  const source =
    "# The house is wonderful.\n\nClick the **red button** to save your work. The file `a.txt` was not found.\n";
  const run = await translateFile("a.md", source, "de", ["--model", `local:${t5}`]);
  expect(run.code, run.stderr).toBe(0);
  expect(run.read()).toContain("# Das Haus ist wunderbar.");
  expect(run.read()).toMatch(
    /Klicken Sie auf den \*\*roten \w+\*\*, .+\. Die Datei `a\.txt` wurde nicht gefunden\.\n$/,
  );
});

test("t5-small translates a locale file, and keeps its placeholders", async () => {
  const source = '{ "inbox": "Hello {name}, you have {count} new messages." }';
  const run = await translateFile("a.json", source, "fr", [
    "--from",
    "en",
    "--provider",
    "local",
    "--model",
    t5,
  ]);
  expect(JSON.parse(run.read())).toEqual({ inbox: "Bonjour {name}, vous avez {count} nouveaux messages." });
});

test("a language that the model lacks is named", async () => {
  const run = await translateFile("a.txt", "The house is wonderful.", "ja", [
    "--from",
    "en",
    "--model",
    `local:${t5}`,
  ]);
  expect(run.code).not.toBe(0);
  expect(run.stderr).toContain("Japanese");
});

/** A hub on which every Opus-MT model is t5-small, and a cache that has no such model yet. */
async function standInHub() {
  const repos = new Set();
  const hub = createServer(({ url }, response) => {
    const [repo, file] = url.slice(1).split("/resolve/main/");
    repos.add(repo);
    createReadStream(join(t5, file.replace("_quantized", ""))).pipe(response);
  });
  await new Promise((listening) => hub.listen(0, "127.0.0.1", listening));
  onTestFinished(() => void hub.close());
  const cache = scratchFolder({ "isoglot/packs/.keep": "" });
  for (const folder of listOnnxPacks().map(packFolder))
    symlinkSync(folder, join(cache, "isoglot/packs", basename(folder)));
  return { repos, env: { HF_ENDPOINT: `http://127.0.0.1:${hub.address().port}`, XDG_CACHE_HOME: cache } };
}

test("a pair with no model of its own fetches the two that lead through English, and translates", async () => {
  const { repos, env } = await standInHub();
  const run = (...more) =>
    translateFile(
      "a.txt",
      "translate English to French: The house is wonderful.",
      "de",
      ["--from", "it", "--provider", "local", ...more],
      env,
    );
  expect((await run("--offline")).stderr).toContain("`isoglot setup opus-mt-it-en`");
  expect(repos.size).toBe(0);
  // With no prefix from Isoglot, T5 obeys the text's own. Its second pass is given the first one's French.
  expect((await run()).read()).toContain("maison");
  expect([...repos]).toEqual(["Xenova/opus-mt-it-en", "Xenova/opus-mt-en-de"]);
});
