// Recordings are never held in memory, so they take another way through files, backups and jobs than documents do.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { buildDocument, paragraph, run } from "../office/documents.js";
import { ROOT, runCli, scratchFolder, UPPER } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";
import { createCluster } from "../support/service.mjs";
import { probe, startErrors } from "./testing/sound.js";

const NOTE = readFileSync(join(ROOT, "examples/voice-note.mp3"));
const STARTS = [0.5, 5, 9.5];
const LINES = [
  "Good morning, this is a short message about our meeting.",
  "The train is late, so I will arrive in the afternoon.",
  "Please start without me.",
].map((text, index) => ({ text, start: 4.2 * index, end: 4.2 * index + 4 }));

async function dubbingFlags(whileListening = () => undefined) {
  const respond = () => {
    whileListening();
    return { status: 200, body: { language: "english", segments: LINES } };
  };
  const server = await startLlmServer({ respond });
  onTestFinished(server.close);
  return ["--provider", UPPER, "--tts", "espeak", "--transcription-url", server.url];
}

/** A folder with these files, and a CLI that runs in it with a scratch folder of its own. */
function workplace(files) {
  const cwd = scratchFolder(files);
  const scratch = join(scratchFolder(), "tmp");
  mkdirSync(scratch);
  const isoglot = (...args) =>
    runCli(args, { cwd, env: { TMPDIR: scratch, XDG_DATA_HOME: join(cwd, ".data") } });
  return {
    cwd,
    isoglot,
    read: (name) => readFileSync(join(cwd, name)),
    leftovers: () => readdirSync(scratch).filter((name) => name.startsWith("isoglot")),
  };
}

function expectDubbed(bytes) {
  expect(bytes.equals(NOTE)).toBe(false);
  expect(probe(bytes).format.tags.title).toBe("Voice note");
  expect(Math.max(...startErrors(bytes, STARTS, 0.3))).toBeLessThan(0.2);
}

test("a folder's recording is dubbed into two languages, is then up to date, and leaves no copy behind", async () => {
  const { isoglot, read, leftovers } = workplace({ "in/a.mp3": NOTE });
  const args = ["in", "--to", "es,de", "--out", "out", "--json", ...(await dubbingFlags())];
  const statuses = async () => JSON.parse((await isoglot(...args)).stdout).files.map(({ status }) => status);
  expect(await statuses()).toEqual(["translated", "translated"]);
  for (const language of ["es", "de"]) expectDubbed(read(`out/${language}/a.mp3`));
  expect(read("out/es/a.mp3").equals(read("out/de/a.mp3"))).toBe(false);
  expect(await statuses()).toEqual(["unchanged", "unchanged"]);
  expect(leftovers()).toEqual([]);
});

test("--overwrite dubs a recording once, and its backup brings the original back", async () => {
  const { isoglot, read, leftovers } = workplace({ "a.mp3": NOTE });
  const args = ["a.mp3", "--to", "es", "--overwrite", "--json", ...(await dubbingFlags())];
  const { backupRun } = JSON.parse((await isoglot(...args)).stdout);
  expectDubbed(read("a.mp3"));
  expect(JSON.parse((await isoglot(...args)).stdout).files[0].status).toBe("unchanged");
  expect((await isoglot("backups", "restore", backupRun)).code).toBe(0);
  expect(read("a.mp3").equals(NOTE)).toBe(true);
  expect(leftovers()).toEqual([]);
});

test("--overwrite leaves a recording that was changed during the run", async () => {
  const { cwd, isoglot, read, leftovers } = workplace({ "a.mp3": NOTE });
  const flags = await dubbingFlags(() => writeFileSync(join(cwd, "a.mp3"), "a new take"));
  const { code, stderr } = await isoglot("a.mp3", "--to", "es", "--overwrite", ...flags);
  expect([code, read("a.mp3").toString(), leftovers()]).toEqual([1, "a new take", []]);
  expect(stderr).toContain("was changed during the run");
});

test("a document with a recording's name is translated as what it is", async () => {
  const { isoglot } = workplace({ "a.mp3": await buildDocument(paragraph(run("Good morning"))) });
  const { stderr } = await isoglot(
    "a.mp3",
    "--from",
    "en",
    "--to",
    "es",
    "--provider",
    UPPER,
    "--out",
    "b.mp3",
  );
  expect(stderr).toContain("the content is Word");
  expect((await isoglot("extract", "b.mp3")).stdout).toContain("GOOD MORNING");
});

test("with no scratch folder a recording fails alone, and the cause is named", async () => {
  const cwd = scratchFolder({ "a.mp3": NOTE, "b.txt": "Good morning" });
  const env = { TMPDIR: join(cwd, "gone") };
  const { stderr } = await runCli(["a.mp3", "b.txt", "--to", "es", "--provider", UPPER], { cwd, env });
  expect(stderr).toContain(`Cannot write ${env.TMPDIR}: no such file or folder`);
  expect(existsSync(join(cwd, "b_translated.txt"))).toBe(true);
});

test("the service dubs an upload, and dubs it again after an edit", async () => {
  const cluster = createCluster();
  onTestFinished(() => cluster.close());
  const api = await cluster.serve(await dubbingFlags());
  const { id, status } = await api.translate({ "a.mp3": NOTE }, { to: "es" });
  expect(status).toBe("done");
  const download = async () =>
    Buffer.from(await (await fetch(`${api.url}/v1/jobs/${id}/result`)).arrayBuffer());
  const first = await download();
  expectDubbed(first);
  await api.call("PATCH", `/v1/jobs/${id}/segments`, { edits: [{ id: "1", text: "Hola." }] });
  const second = await download();
  expectDubbed(second);
  expect(second.equals(first)).toBe(false);
});
