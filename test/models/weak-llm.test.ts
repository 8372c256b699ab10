// SmolLM2-135M cannot translate, which makes it a real source of bad answers.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT, runCli, scratchFolder } from "../support/cli.js";
import { freePort, until } from "../support/service.mjs";
import { ensureLlamaServer, ensureSmolLm } from "./smollm.mjs";

process.env.XDG_CACHE_HOME = join(ROOT, ".cache", "model-tests");

const PARAGRAPHS = [
  "The ferry leaves the north quay at dawn, unless there is fog.",
  "Passengers with bicycles should board from a separate ramp.",
  "No food is sold on the ship during winter crossings.",
  "Dogs must stay on the open deck, and be kept on a lead.",
];

let [server, url] = [];
beforeAll(async () => {
  const [program, model, port] = await Promise.all([ensureLlamaServer(), ensureSmolLm(), freePort()]);
  const options = "--host 127.0.0.1 --ctx-size 4096 --parallel 1 --threads 1 --seed 1".split(" ");
  server = spawn(program, ["--model", model, "--port", `${port}`, ...options], { stdio: "ignore" });
  url = `http://127.0.0.1:${port}`;
  await until(async () => (await fetch(`${url}/health`).catch(() => undefined))?.ok);
}, 900_000);
afterAll(() => server?.kill());

test("nothing that a weak model spoils is called complete, or written without a warning", async () => {
  const cwd = scratchFolder({ "a.txt": PARAGRAPHS.join("\n\n") });
  const flags = [
    "--from",
    "en",
    "--to",
    "de",
    "--base-url",
    `${url}/v1`,
    "--batch-size",
    "2",
    "--concurrency",
    "1",
  ];
  const { code, stdout, stderr } = await runCli(
    ["a.txt", ...flags, "--request-timeout", "900", "--out", "b.txt", "--json"],
    { cwd },
  );
  expect(code, stderr).toBe(3);
  const { warnings } = JSON.parse(stdout).files[0].report;
  const written = readFileSync(join(cwd, "b.txt"), "utf8");
  expect(written).not.toMatch(/ID\s?\||last time|doubted|"segments"/);
  // It writes no German, so each paragraph must be named as failed or doubted.
  expect(new Set(warnings.flatMap(({ segment }) => segment ?? [])).size).toBe(PARAGRAPHS.length);
}, 900_000);
