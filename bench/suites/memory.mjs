import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { openDatabase } from "@isoglot/platform/database";
import { dataFolder } from "@isoglot/platform/folders";
import { startLlmServer } from "../../test/support/llm-server.mjs";
import { measure, ROOT } from "../measure.mjs";

const ROWS = 500_000;
const BUCKETS_A_ROW = 6;
const PARAGRAPHS = 500;
const ROUNDS = 3;

const wordOf = (number) => number.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit]);

/** Thirty words out of 5,000, the common ones more often. */
function paragraph(seed) {
  let state = Math.imul(seed + 1, 2654435761) >>> 0;
  const word = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return wordOf(Math.floor((state / 2 ** 32) ** 3 * 5000) + 20_000);
  };
  return `${Array.from({ length: 30 }, word).join(" ")}.`;
}

/** Rows and postings of the real size. Keys and buckets are digests, so random ones lie as they would. */
function fill() {
  const database = openDatabase(join(dataFolder(), "memory.sqlite"), ["", ""]);
  const upTo = (count) =>
    `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})`;
  const key = "lower(hex(randomblob(16)))";
  const entry = "json_object('source', hex(randomblob(80)), 'text', hex(randomblob(80)), 'to', 'de')";
  const postings = ROWS * BUCKETS_A_ROW;
  database.exec(`PRAGMA cache_size = -200000;
    ${upTo(ROWS)} INSERT INTO translations SELECT ${key}, ${entry}, 0 FROM n;
    ${upTo(postings)} INSERT OR IGNORE INTO near SELECT i * ${Math.floor(2 ** 52 / postings)}, ${key} FROM n;
    PRAGMA wal_checkpoint(TRUNCATE)`);
  database.close();
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export default async function* rows(cwd) {
  const server = await startLlmServer();
  let runs = 0;
  async function cpuOf(paragraphAt, mode) {
    runs++;
    writeFileSync(
      join(cwd, "a.txt"),
      Array.from({ length: PARAGRAPHS }, (_, index) => paragraphAt(index)).join("\n\n"),
    );
    server.requests.length = 0;
    const args = [join(ROOT, "bench", "memory-run.mjs"), "a.txt", server.url, mode];
    return (await measure(process.execPath, args, { cwd })).cpuSeconds;
  }
  const cases = {
    "every tenth edited": (index) =>
      index % 10 ? paragraph(index) : `${wordOf(runs + 900)} ${paragraph(index)}`,
    "all new": (index) => paragraph(runs * PARAGRAPHS + index),
  };
  try {
    await cpuOf(paragraph, "near");
    fill();
    for (const [name, paragraphAt] of Object.entries(cases)) {
      const [exact, near] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        exact.push(await cpuOf(paragraphAt, "exact"));
        near.push(await cpuOf(paragraphAt, "near"));
      }
      const found = server.requests.flatMap(({ task }) => Object.keys(task.earlier ?? {})).length;
      const ratio = median(near) / median(exact);
      yield {
        figure: `${PARAGRAPHS} paragraphs, ${name}, against a memory of 500,000 rows: CPU, median of ${ROUNDS}`,
        ours: `${median(near).toFixed(2)} s, ${found} near matches`,
        baseline: `exact matches only: ${median(exact).toFixed(2)} s`,
        result: `${ratio.toFixed(2)}×`,
        target: "at most 1.2×",
        met: ratio <= 1.2,
      };
    }
  } finally {
    await server.close();
  }
}
