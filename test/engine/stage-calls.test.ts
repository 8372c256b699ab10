// A stage's calls of a model obey the run's session, in whichever process the stage runs.
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openai, translateDirectory } from "@isoglot/library";
import { convertWithLibreOffice } from "@isoglot/platform/libreoffice";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, runCli, scratchFolder } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";

const POSTER = readFileSync(join(ROOT, "examples/poster.png"));

async function readByVision(options = {}, settings = {}) {
  const picturesIn = ({ user }) => Number(/^\{"pictures":(\d+)/.exec(user)?.[1] ?? 0);
  const server = await startLlmServer({
    respond: (request) =>
      picturesIn(request) ? { json: { t: Array(picturesIn(request)).fill("Fresh bread") } } : undefined,
  });
  onTestFinished(() => server.close());
  const { files, usage } = await translateDirectory(join(scratchFolder({ "in/poster.png": POSTER }), "in"), {
    to: ["de", "fr"],
    from: "en",
    provider: openai({ baseUrl: server.url, model: "test-model", apiKey: "a-key" }),
    settings: { memory: false, ocr: { engine: "vision" }, ...settings },
    ...options,
  });
  return { files, usage, sent: server.requests.length, read: server.requests.filter(picturesIn).length };
}

test("a library's provider reads the pictures, and each request is counted once", async () => {
  const { files, usage, sent, read } = await readByVision();
  expect(files.map(({ status }) => status)).toEqual(["translated", "translated"]);
  expect(read).toBeGreaterThan(0);
  expect(usage.requests).toBe(sent);
});

test("a dry run sends no picture, and counts the requests that it would make", async () => {
  const { usage, sent } = await readByVision({ dryRun: true });
  expect(sent).toBe(0);
  expect(usage.requests).toBeGreaterThanOrEqual(3);
});

test("the budget holds for pictures", async () => {
  const { files, sent } = await readByVision({}, { token_budget: 10 });
  expect([sent, files[0].error.code]).toEqual([0, "budget-reached"]);
});

test("in a folder, a file that hangs fails alone", async () => {
  // LibreOffice is stood in for by a program that never ends.
  const tools = scratchFolder({ soffice: "#!/bin/sh\nexec sleep 600\n" });
  chmodSync(join(tools, "soffice"), 0o755);
  const old = await convertWithLibreOffice(readFileSync(join(ROOT, "examples/report.docx")), {
    from: "docx",
    to: "doc",
  });
  const cwd = scratchFolder({ "in/a.doc": old, "in/b.txt": "Good morning" });
  const env = { PATH: `${tools}:${process.env.PATH}`, ISOGLOT_SERVICE_STAGE_TIMEOUT_MINUTES: "0.2" };
  const { stdout } = await runCli(["in", "--to", "de", "--provider", "pseudo", "--json"], { cwd, env });
  expect(JSON.parse(stdout).files).toMatchObject([
    { status: "failed", error: { code: "timeout" } },
    { status: "translated" },
  ]);
});
