// The same files go through every route, and must come out the same.
import { readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { translateBytes, translateFile } from "@isoglot/library";
import { createZip, openZip } from "@isoglot/platform/zip";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildDocument, paragraph } from "../office/documents.js";
import { CLI, ROOT, runCli, scratchFolder, UPPER } from "../support/cli.js";
import { createCluster } from "../support/service.mjs";

const ENGINE = ["--provider", UPPER, "--no-memory"];
const SETTINGS = { provider: UPPER, memory: false };
let [cluster, api] = [];

beforeAll(async () => {
  cluster = createCluster();
  api = await cluster.serve([...ENGINE, "--root", tmpdir()], {
    env: { ISOGLOT_SERVICE_MAX_REQUESTS_PER_MINUTE: "100000" },
  });
});
afterAll(() => cluster?.close());

const cli = async (cwd, ...args) =>
  JSON.parse((await runCli([...args, "--to", "nl", "--json"], { cwd })).stdout);
const written = ({ output, report }) => ({ ...report, bytes: readFileSync(output) });
const download = async (id) => (await api.get(`/v1/jobs/${id}/result`)).bytes;

/** Routes that write beside whatever is in the folder. Each takes the folder, the input and the output. */
const ON_DISK = {
  command: async (cwd, name, out) => written((await cli(cwd, name, ...ENGINE, "--out", out)).files[0]),
  library: async (cwd, name, out) =>
    written(
      (await translateFile(join(cwd, name), { to: "nl", out: join(cwd, out), settings: SETTINGS })).files[0],
    ),
  remote: async (cwd, name, out) =>
    written((await cli(cwd, name, "--remote", api.url, "--out", out)).files[0]),
  async merge(cwd, name, out) {
    await runCli(
      ["extract", name, "--to", "nl", "--xliff", "--pretranslate", ...ENGINE, "--out", "job.xlf"],
      { cwd },
    );
    const { warnings, ...result } = await cli(cwd, "merge", "job.xlf", "--out", out);
    // Only a merge has a second translation of a kept key to speak of.
    return written({
      output: result.output,
      report: { ...result, warnings: warnings.filter(({ code }) => code !== "text-kept") },
    });
  },
  async batch(cwd, name, out) {
    const { body } = await api.post("/v1/batches", { path: join(cwd, name), out: join(cwd, out), to: "nl" });
    return written({ report: (await api.ended(body.id)).outputs[0].report, output: join(cwd, out) });
  },
  async mcp(cwd, name, out) {
    const client = new Client({ name: "test", version: "1" });
    const server = {
      command: process.execPath,
      args: [CLI, "mcp", "--root", ".", ...ENGINE],
      cwd,
      env: process.env,
      stderr: "ignore",
    };
    await client.connect(new StdioClientTransport(server));
    // It takes no `out` that exists, and `nl.json` is where it writes anyway.
    const call = client.callTool(
      {
        name: "translate_file",
        arguments: { path: name, to: "nl", out: out === "nl.json" ? undefined : out },
      },
      undefined,
      { timeout: 170_000 },
    );
    return written((await call.finally(() => client.close())).structuredContent.files[0]);
  },
};

const OTHERS = {
  bytes: async (cwd, name) =>
    (await translateBytes(readFileSync(join(cwd, name)), { name, to: "nl", settings: SETTINGS }))[0],
  folder: async (cwd) => written((await cli(cwd, ".", ...ENGINE, "--out", "out")).files[0]),
  overwrite: async (cwd, name) => written((await cli(cwd, name, ...ENGINE, "--overwrite")).files[0]),
  async upload(cwd, name) {
    const job = await api.translate({ [name]: readFileSync(join(cwd, name)) }, { to: "nl" });
    return { ...job.outputs[0].report, bytes: await download(job.id) };
  },
  async edit(cwd, name) {
    const { id } = await api.translate({ [name]: readFileSync(join(cwd, name)) }, { to: "nl" });
    const [first] = (await api.get(`/v1/jobs/${id}/segments`)).body.segments;
    await api.call("PATCH", `/v1/jobs/${id}/segments`, {
      edits: [{ id: first.id, text: first.translation }],
    });
    const bytes = await download(id);
    return { ...(await api.ended(id)).outputs[0].report, bytes };
  },
};

const example = (name) => readFileSync(join(ROOT, "examples", name));
const essenceOf = ({ bytes, status, from, warnings }) => ({
  bytes: Buffer.from(bytes).toString("base64"),
  status,
  from,
  warnings,
});

describe.each([
  ["report.docx", example("report.docx"), "en"],
  ["poster.png", example("poster.png"), "en"],
  // Its words say English, and only its name says German.
  ["de.json", '{\n  "a": "Save the file before you close the window"\n}\n', "de"],
])("%s", (name, content, from) => {
  const send = async (route) =>
    essenceOf(await route(scratchFolder({ [name]: content }), name, `out/${name}`));
  let expected = {};

  test("the command translates it", async () => {
    expected = await send(ON_DISK.command);
    expect(expected).toMatchObject({ status: "complete", from });
    expect(expected.bytes).not.toBe(Buffer.from(content).toString("base64"));
  });

  test.each(Object.entries({ ...ON_DISK, ...OTHERS }).slice(1))("%s gives the same", async (_, route) => {
    expect(await send(route)).toEqual(expected);
  });
});

const PAIR = {
  "en.json": '{\n  "a": "Save the file",\n  "b": "Close the window"\n}\n',
  "nl.json": '{\n  "a": "Bewaren",\n  "old": "Vroeger"\n}\n',
};

test.each(Object.entries(ON_DISK))("%s keeps what a person wrote in a locale file", async (_, route) => {
  const { bytes, status, warnings } = await route(scratchFolder(PAIR), "en.json", "nl.json");
  expect([`${bytes}`, status, warnings]).toEqual([
    '{\n  "a": "Bewaren",\n  "b": "CLOSE THE WINDOW",\n  "old": "Vroeger"\n}\n',
    "complete",
    [],
  ]);
});

test("a reviewer's XLIFF replaces a machine's key, and says where a person's own stays", async () => {
  const cwd = scratchFolder(PAIR);
  await ON_DISK.command(cwd, "en.json", "nl.json");
  const { stdout } = await runCli(
    ["extract", "en.json", "--to", "nl", "--xliff", "--pretranslate", ...ENGINE],
    { cwd },
  );
  writeFileSync(join(cwd, "job.xlf"), stdout.replace("CLOSE THE WINDOW", "Sluit het venster"));
  expect((await cli(cwd, "merge", "job.xlf")).warnings).toMatchObject([{ code: "text-kept", place: "a" }]);
  expect(JSON.parse(readFileSync(join(cwd, "nl.json")))).toEqual({
    a: "Bewaren",
    b: "Sluit het venster",
    old: "Vroeger",
  });
});

test("an uploaded archive is translated, and rendered again after an edit", async () => {
  const { id } = await api.translate(
    { "notes.zip": await createZip({ "a.txt": "Good morning" }) },
    { to: "nl" },
  );
  const textOf = async () => (await openZip(await download(id))).read("a.txt").toString();
  expect(await textOf()).toBe("GOOD MORNING");
  const [segment] = (await api.get(`/v1/jobs/${id}/segments`)).body.segments;
  await api.call("PATCH", `/v1/jobs/${id}/segments`, { edits: [{ id: segment.id, text: "Goedemorgen" }] });
  expect(await textOf()).toBe("Goedemorgen");
});

test("a service prints the PDF that a remote run asks for, and names its download to match", async () => {
  const cwd = scratchFolder({ "a.docx": await buildDocument(paragraph("Mind the gap")) });
  const { bytes, output } = await ON_DISK.remote(cwd, "a.docx", "b.pdf");
  expect([bytes.toString("latin1", 0, 4), output]).toEqual(["%PDF", "pdf"]);
  const [{ id }] = (await api.get("/v1/jobs")).body.jobs;
  const { headers } = await fetch(`${api.url}/v1/jobs/${id}/result`);
  expect(headers.get("content-type")).toBe("application/pdf");
  expect(headers.get("content-disposition")).toContain("a_translated.pdf");
});
