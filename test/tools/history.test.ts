import { readFileSync } from "node:fs";
import { join } from "node:path";
import { mergeSettings } from "@isoglot/model";
import { descendants, parseXml } from "@isoglot/platform/xml";
import { localHistory } from "@isoglot/project/history";
import { labelHistory, statisticsOf, writeHtmlReport } from "@isoglot/tools/reports";
import { expect, test } from "vitest";
import { ROOT, runCli, scratchFolder } from "../support/cli.js";
import { useLlm } from "./llm.js";

const STORED = readFileSync(join(ROOT, "test/fixtures/stored/history-entry-v1.json"), "utf8");
const ENTRY = JSON.parse(STORED);
const llm = useLlm();

/** Runs the CLI on a history that holds the stored entry. */
function withStoredEntry() {
  const cwd = scratchFolder({ [`isoglot/history/${ENTRY.id}.json`]: STORED });
  return { cwd, run: (...args) => runCli(args, { cwd, env: { XDG_DATA_HOME: cwd, TZ: "Asia/Tokyo" } }) };
}

test("an entry of the first stored version is listed in local time, and can be cleared", async () => {
  const { run } = withStoredEntry();
  expect((await run("--show-histories")).stdout).toMatch(
    /^2026-03-01 18:30 +en → de +text +openai:test-model +134 +The invoice is due on Friday\. +Die Rechnung/m,
  );
  await run("history", "clear");
  expect(JSON.parse((await run("history", "--json")).stdout)).toEqual([]);
});

test("labels are asked for only on request and only once, and reach every kind of report", async () => {
  const { run, cwd } = withStoredEntry();
  await run("--from", "en", "--to", "fr,es", "<b>&my cat sleeps", ...llm.flags);
  const translated = llm.requests.length;
  const before = await run("trend", ...llm.flags);
  expect(before.stdout).toMatch(/^3 runs.*en → fr +1 +█.*Finance/s);
  expect([before.stderr, llm.requests.length]).toEqual([expect.stringContaining("--label"), translated]);

  await run("--report-out", "report.xml", "--label", ...llm.flags);
  expect(llm.requests.at(-1).task).toEqual({
    categories: ["Finance"],
    items: [{ id: 0, text: "<b>&my cat sleeps" }],
  });
  const report = parseXml(readFileSync(join(cwd, "report.xml"), "utf8"));
  expect(descendants(report, "keyword")[0].attributes).toEqual({ keyword: "<b>&my", count: "2" });

  const html = (await run("report", "--label", ...llm.flags)).stdout;
  expect(llm.requests.length).toBe(translated + 1);
  expect(html).toContain("<bdi>Pets</bdi><span>2</span>");
  expect(html).toContain("&lt;b&gt;&amp;my");
  expect(html).not.toMatch(/<script|<b>|src=|href=|url\(/);
});

test("only a file's name is sent, and a history cleared in the meantime stays clear", async () => {
  const history = localHistory(10);
  await history.put({ ...ENTRY, type: "file", source: "/home/private/cats.docx", category: undefined });
  const clearedAfterListing = { ...history, list: () => history.list().finally(() => history.clear()) };
  await labelHistory(clearedAfterListing, { settings: mergeSettings(llm.settings) });
  expect(llm.requests.at(-1).task.items).toEqual([{ id: 0, text: "cats.docx" }]);
  expect(await history.list()).toEqual([]);
});

test("the daily chart is to scale, and has the days without runs", () => {
  const on = (day) => ({ ...ENTRY, time: new Date(2026, 2, day, 12).toISOString() });
  const statistics = statisticsOf([on(3), on(3), on(1)]);
  expect(statistics.totals).toMatchObject({ runs: 3, inputTokens: 360, outputTokens: 42, unlabelled: 0 });
  const columns = [
    ...writeHtmlReport(statistics).matchAll(/title="2026-03-0\d: (\d) runs"><i [^>]*height:([\d.]+)/g),
  ];
  expect(columns.map(([, runs, height]) => [runs, height])).toEqual([
    ["1", "50.0"],
    ["0", "0.0"],
    ["2", "100.0"],
  ]);
  expect(writeHtmlReport(statisticsOf([]))).toContain("No runs");
});
