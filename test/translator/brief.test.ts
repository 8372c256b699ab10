import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { translateDirectory } from "@isoglot/library";
import { approveTranslations } from "@isoglot/translator/memory";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { readTree, scratchFolder } from "../support/cli.js";
import { pretendTranslation, studyLines } from "../support/llm-server.mjs";
import { memoryInMap, refusal, serve, translateWith } from "./setup.js";

beforeEach(() => vi.stubEnv("XDG_DATA_HOME", scratchFolder()));
afterEach(() => vi.unstubAllEnvs());

const TERMS = { crew: "Besatzung", winch: "Winde", "winch operator": "Windenführer" };
const CHECKLIST = [
  "Before each flight the crew walks round the aircraft and looks for leaks.",
  "The winch operator tests the hook under load.",
  "Fuel is sampled in the morning, and the sample is kept until night.",
  "A worn winch must be taken out of service at once.",
  "Only the winch operator may open the side door in the air.",
  "After landing, the crew signs the log.",
];

/** It uses the terms that it is told, and makes up a word for the others. */
function serveObedient(options = {}) {
  const line = ({ id, text }, { terms = {}, task: { glossary = [] } }) => {
    const told = [...Object.entries(terms), ...glossary.map((rule) => rule.split(" → "))];
    const used = told.filter(([source]) => text.includes(source)).map(([, target]) => target);
    return `${id}|${[pretendTranslation(text, "de"), ...used].join(" ")}`;
  };
  return serve({
    study: (request) => ({ lines: [...studyLines(request, (term) => TERMS[term]), "zeppelin|Luftschiff"] }),
    respond: (request) => ({ lines: request.segments.map((segment) => line(segment, request)) }),
    ...options,
  });
}

const inPairs = (server, more) => ({ ...server.settings, batch_size: 2, concurrency: 1, ...more });
const termsSent = ({ requests }) => requests.map(({ terms }) => terms);

test("every batch gets the brief first, and its own terms, and the report shows it", async () => {
  const server = await serveObedient();
  const { brief, usage, codes } = await translateWith(inPairs(server, { style: "casual" }), CHECKLIST);
  expect(server.studies).toMatchObject([
    { task: { texts: CHECKLIST }, system: expect.stringContaining("casually") },
  ]);
  expect(termsSent(server)).toEqual([
    { crew: "Besatzung", "winch operator": "Windenführer" },
    { winch: "Winde" },
    { "winch operator": "Windenführer", crew: "Besatzung" },
  ]);
  const starts = new Set(server.requests.map(({ system }) => system.split("\n").slice(0, 5).join("\n")));
  expect([...starts]).toEqual([expect.stringMatching(/"register":"Plain.*\n.*outrank.*\nWrite casually/)]);
  expect(brief).toMatchObject({ reader: expect.stringContaining("People"), terms: { length: 3 } });
  expect([usage.requests, codes]).toEqual([4, []]);
});

test.each([
  ["one batch", { batch_size: 6 }],
  ["--no-brief", { brief: false }],
])("with %s nothing is read first", async (_, settings) => {
  const server = await serveObedient();
  expect((await translateWith(inPairs(server, settings), CHECKLIST)).brief).toBeUndefined();
  expect(server.studies).toEqual([]);
});

test("a long text is sampled, and a term that lies outside the sample is still offered", async () => {
  const server = await serveObedient();
  const texts = Array.from({ length: 400 }, (_, index) =>
    `Item ${index} is to be looked at, and then put away with care. `.repeat(3),
  );
  await translateWith(server.settings, texts.with(111, "Call the crew.").with(333, "The crew comes."));
  expect(server.studies.map(({ user }) => user).join().length).toBeLessThan(texts.join("").length / 8);
  expect(termsSent(server).filter(Boolean)).toEqual([{ crew: "Besatzung" }, { crew: "Besatzung" }]);
});

test("an answer that lacks a term is asked for once more, and then flagged", async () => {
  const server = await serveObedient({ respond: undefined });
  const { warnings } = await translateWith(inPairs(server), CHECKLIST);
  expect(warnings[0]).toMatchObject({
    code: "glossary-miss",
    place: "line 1",
    message: expect.stringContaining("Besatzung"),
  });
  expect(server.sent().filter((text) => text === CHECKLIST[0])).toHaveLength(2);
});

test("the glossary and approved translations outrank the brief", async () => {
  const server = await serveObedient();
  const glossary = join(scratchFolder({ "g.csv": "term,de\nwinch,Haspel\n" }), "g.csv");
  await approveTranslations([{ segment: { text: "Crew" }, text: "Mannschaft" }], { from: "en", to: "de" });
  const { brief } = await translateWith(inPairs(server, { glossary, memory: true }), CHECKLIST);
  expect(server.studies[0].task.settled).toContain("winch → Haspel");
  expect(brief.terms).toEqual([{ source: "crew", target: "Mannschaft" }]);
});

test("an edited paragraph costs one request, under the same brief; an overridden term costs only its segments", async () => {
  const server = await serveObedient();
  const run = (texts, more) => {
    server.requests.length = 0;
    return translateWith(inPairs(server, { memory: true, ...more }), texts);
  };
  const { brief } = await run(CHECKLIST);
  const edited = CHECKLIST.with(2, "The crew rests for an hour between two flights.");
  expect((await run(edited)).brief).toEqual(brief);
  expect([server.studies.length, termsSent(server)]).toEqual([1, [{ crew: "Besatzung" }]]);

  const overridden = await run(CHECKLIST, {
    brief_terms: { "de:crew": "Team", "fr:winch": "treuil", "de:winch": "" },
  });
  expect(server.requests.map(({ task }) => [task.glossary, task.terms, task.segments.length])).toEqual([
    [["crew → Team"], undefined, 2],
  ]);
  expect(overridden.brief.terms).toEqual([{ source: "winch operator", target: "Windenführer" }]);
});

test.each([
  ["fails", { study: () => refusal(400, "No") }, {}],
  ["is no JSON", { study: () => ({ content: "Sure!" }) }, {}],
  ["would use up the budget", {}, { token_budget: 1100 }],
])("a study that %s costs a warning, not the translation", async (_, options, settings) => {
  const { codes, counts } = await translateWith(inPairs(await serveObedient(options), settings), CHECKLIST);
  expect([codes, counts.translated]).toEqual([["option-ignored"], 6]);
});

test("detecting terms is the study: the text is read once, and a term under review is not applied", async () => {
  vi.stubEnv("XDG_CACHE_HOME", scratchFolder());
  const server = await serveObedient({
    study: (request) => ({ lines: [...studyLines(request), "crew|Besatzung|recurs"] }),
  });
  const terms_file = join(scratchFolder(), "terms.csv");
  const { brief } = await translateWith(
    inPairs(server, { detect_terms: true, terms_mode: "review", terms_file }),
    CHECKLIST,
  );
  expect([server.studies.length, brief]).toMatchObject([1, { subject: expect.any(String), terms: [] }]);
});

test("a folder is studied as one, and a file that is added later gets its terms", async () => {
  const server = await serveObedient();
  const root = scratchFolder(Object.fromEntries(CHECKLIST.map((text, index) => [`in/${index}.txt`, text])));
  const run = () =>
    translateDirectory(join(root, "in"), {
      from: "en",
      to: "de",
      out: join(root, "out"),
      settings: inPairs(server),
    });
  await run();
  writeFileSync(join(root, "in/new.txt"), "A new crew takes over.");
  await run();
  expect(server.studies).toMatchObject([{ task: { texts: CHECKLIST } }]);
  const withTerm = Object.entries(readTree(join(root, "out"))).filter(([, text]) =>
    `${text}`.includes("Besatzung"),
  );
  expect(withTerm.map(([path]) => path.split("/").at(-1)).sort()).toEqual(["0.txt", "5.txt", "new.txt"]);
});

test("a cell is sent with its headings, and a tag with what it stands for", async () => {
  const server = await serve();
  await translateWith(server.settings, [
    { text: "Due", context: { column: "Status", row: "Invoice 7" } },
    { text: "See page <x1/> of https://example.com/a", context: { standsFor: { 1: "page number" } } },
  ]);
  expect(server.requests[0].task.notes).toEqual({
    1: "column: Status; row: Invoice 7",
    2: "x1=page number; x2=URL",
  });
});

const label = (key) => ({ text: "Open", context: { key } });

test("equal labels under different keys or columns are translated apart, but not the items of one list", async () => {
  const server = await serve({
    answer: (_, __, { note }) => (/status|State/.test(note) ? "Offen" : "Öffnen"),
  });
  const cell = (column) => ({ text: "Open", context: { column } });
  const labels = [
    label("menu.open"),
    label("tickets.0.status"),
    label("tickets.1.status"),
    cell("Action"),
    cell("State"),
    cell("State"),
  ];
  expect((await translateWith(server.settings, labels)).texts).toEqual([
    "Öffnen",
    "Offen",
    "Offen",
    "Öffnen",
    "Offen",
    "Offen",
  ]);
  expect(server.sent()).toHaveLength(4);
});

test("a label that an earlier release stored still serves, unless the file has it in two senses", async () => {
  const server = await serve();
  const { store, entries } = memoryInMap();
  const remembered = async (texts) =>
    (await translateWith({ ...server.settings, memory: true }, texts, {}, { memory: store })).counts
      .remembered;
  await remembered(["Open"]);
  expect(await remembered([label("door.state")])).toBe(0);
  for (const entry of entries.values()) entry.checks = undefined;
  expect(await remembered([label("menu.open")])).toBe(1);
  expect(await remembered([label("menu.open"), label("ticket.status")])).toBe(0);
});
