import { expect, test } from "vitest";
import { csvOfRuns } from "./export-csv";
import { daysOf, isIn, PERIODS } from "./period";

test.each([
  ["Last week", "2031-03-02", "2031-02-17", "2031-02-23"],
  ["Last week", "2031-03-03", "2031-02-24", "2031-03-02"],
  ["Last month", "2031-01-31", "2030-12-01", "2030-12-31"],
  ["Last 7 days", "2031-03-03", "2031-02-25", "2031-03-03"],
])("%s, seen on %s, runs from %s to %s", (name, today, from, to) => {
  expect(PERIODS[name](new Date(`${today}T23:30`))).toEqual({ from, to });
});

test("a period holds both of its days, to their ends", () => {
  const period = { from: "2031-02-28", to: "2031-03-01" };
  const times = ["2031-02-27T23:59", "2031-02-28T00:00", "2031-03-01T23:59", "2031-03-02T00:00"];
  expect(times.map((time) => isIn(period, time))).toEqual([false, true, true, false]);
  expect(daysOf(period, 10)).toEqual(["2031-02-28", "2031-03-01"]);
});

test("a text stays text in a spreadsheet", () => {
  const usage = { requests: 1, inputTokens: 2, outputTokens: 3, cost: 0.1 + 0.2 };
  expect(csvOfRuns([{ usage, source: "=1+1", result: 'a,"b"\nc' }])).toContain(
    `1,2,3,0.3,'=1+1,"a,""b""\nc"\r\n`,
  );
});
