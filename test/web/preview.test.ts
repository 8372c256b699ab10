import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { createCluster } from "../support/service.mjs";

const cluster = createCluster();
let [api] = [];

beforeAll(async () => {
  await cluster.redis();
  api = await cluster.serve(["--provider", "pseudo"]);
});
afterAll(() => cluster.close());

const preview = (job, query = "", client = api) => client.get(`/v1/jobs/${job.id}/preview?${query}`);

test.skipIf(process.platform !== "linux")(
  "an Office result is shown as a PDF, which is kept until an edit, and needs LibreOffice",
  async () => {
    const job = await api.translate({ "report.docx": readFileSync(join(ROOT, "examples/report.docx")) });
    const [{ id }] = (await api.get(`/v1/jobs/${job.id}/segments`)).body.segments;
    const edit = (text) => api.call("PATCH", `/v1/jobs/${job.id}/segments`, { edits: [{ id, text }] });
    await edit("Quokka");
    const { bytes, headers } = await preview(job);
    expect(headers.get("content-type")).toBe("application/pdf");
    expect(`${execFileSync("pdftotext", ["-", "-"], { input: bytes })}`).toContain("Quokka");

    const bare = await cluster.serve(["--provider", "pseudo"], { env: { PATH: cluster.home } });
    expect((await preview(job, "", bare)).bytes).toEqual(bytes);
    await edit("Wombat");
    expect(await preview(job, "", bare)).toMatchObject({
      status: 501,
      body: { error: { code: "tool-missing", message: expect.stringContaining("LibreOffice") } },
    });
  },
);

test("a TIFF is shown as PNG, a page at a time", async () => {
  const sheet = (background) =>
    sharp({ create: { width: 60, height: 40, channels: 3, background } })
      .png()
      .toBuffer();
  const pages = await Promise.all(["white", "blue"].map(sheet));
  const tiff = await sharp(pages, { join: { animated: true } })
    .tiff({ compression: "lzw" })
    .toBuffer();
  const job = await api.translate({ "scan.tiff": tiff }, { to: "de", from: "en" });
  const { bytes, headers } = await preview(job, "side=source&page=2");
  expect([headers.get("content-type"), headers.get("isoglot-pages")]).toEqual(["image/png", "2"]);
  expect([...(await sharp(bytes).raw().toBuffer()).subarray(0, 3)]).toEqual([0, 0, 255]);
  expect((await preview(job, "side=source&page=3")).status).toBe(404);
});

test.each([
  ["UTF-8", "Grüße aus Köln. ", (text) => Buffer.from(text)],
  ["UTF-8 with no spaces", "日本語の文章。", (text) => Buffer.from(text)],
  ["UTF-16", "Grüße aus Köln. ", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252", "Grüße aus Köln. ", (text) => Buffer.from(text, "latin1")],
])("a long text in %s is shown as its start, in UTF-8", async (_, words, encode) => {
  const comment = `<!--${words.repeat(20_000)}-->`;
  const job = await api.translate(
    { "long.html": encode(`${comment}<p>${words}</p>`) },
    { to: "fr", from: "de" },
  );
  const { body, headers } = await preview(job, "side=source");
  expect([headers.get("content-type"), headers.get("isoglot-truncated")]).toEqual([
    "text/plain; charset=utf-8",
    "true",
  ]);
  expect(body.length).toBeGreaterThan(50_000);
  expect(comment.startsWith(body)).toBe(true);
});

test("a file that could not be read has no preview", async () => {
  const job = await api.translate({ "broken.docx": "not a document" });
  expect((await preview(job, "side=source")).body.error.code).toBe("conflict");
});
