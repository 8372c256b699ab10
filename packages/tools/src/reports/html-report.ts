// One file that runs no script and loads nothing. Its charts are boxes, so their text stays text at any width.
import { escapeXmlAttribute as escaped } from "@isoglot/model";
import { type Count, rankingsOf, type Statistics } from "./statistics.js";

type Day = Statistics["days"][number];
type Series = [label: string, valueOf: (day: Day) => number];

const MOST_BARS = 10;
const CHARTED_DAYS = { least: 14, most: 90 };
const DAY_MS = 86_400_000;

const STYLE = `
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --text: #1b1f27; --faint: #5d6675;
  --line: #e1e4ea; --first: #3b5bdb; --second: #e8890c; }
@media (prefers-color-scheme: dark) { :root { --page: #12151b; --card: #1b1f27; --text: #e9ebf0;
  --faint: #9aa3b2; --line: #2e3440; --first: #7c95f5; --second: #f2ad4e; } }
* { box-sizing: border-box; print-color-adjust: exact; }
body { max-width: 68rem; margin: 0 auto; padding: 2rem 1rem; background: var(--page); color: var(--text);
  font: 15px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
h1 { margin: 0; font-size: 1.6rem; }
h2 { margin: 0 0 .9rem; font-size: 1rem; }
p, dt, .axis, .scale { color: var(--faint); margin: .2rem 0 0; }
.totals, .charts { display: grid; gap: 1rem; margin: 1rem 0; }
.totals { display: flex; flex-wrap: wrap; }
.totals div { flex: 1 1 8rem; }
.charts { grid-template-columns: repeat(auto-fit, minmax(min(19rem, 100%), 1fr)); }
section, .totals div { padding: 1rem 1.2rem; background: var(--card); border: 1px solid var(--line);
  border-radius: .6rem; break-inside: avoid; }
dd { margin: 0; font-size: 1.5rem; font-weight: 600; }
.ranking { margin: 0; padding: 0; list-style: none; }
.ranking li { display: grid; grid-template-columns: 1fr auto; gap: .15rem 1rem; margin-top: .55rem; }
.ranking bdi { overflow-wrap: anywhere; justify-self: start; }
.ranking i { grid-column: 1 / -1; height: .45rem; min-width: 3px; border-radius: 3px; background: var(--first); }
.columns { display: flex; gap: min(3px, .25%); height: 10rem; border-top: 1px dashed var(--line);
  border-bottom: 1px solid var(--line); }
.columns div { flex: 1; display: flex; flex-direction: column-reverse; }
.series-0 { background: var(--first); }
.series-1 { background: var(--second); }
.axis, .scale { display: flex; justify-content: space-between; font-size: .8rem; }
.scale i { display: inline-block; width: .6rem; height: .6rem; margin: 0 .3rem 0 .8rem; border-radius: 2px; }
`;

const number = (value: number) => value.toLocaleString("en");
const percent = (value: number, most: number) => `${((100 * value) / Math.max(most, 1)).toFixed(1)}%`;
const section = (title: string, body: string) => `<section><h2>${title}</h2>${body}</section>`;

function barChart([title, counts]: [string, Count[]]): string {
  const most = counts[0]?.count ?? 0;
  const bars = counts
    .slice(0, MOST_BARS)
    .map(
      ({ name, count }) =>
        `<li><bdi>${escaped(name)}</bdi><span>${number(count)}</span><i style="width:${percent(count, most)}"></i></li>`,
    );
  const rest = counts.length > MOST_BARS ? `<p>and ${counts.length - MOST_BARS} more</p>` : "";
  return section(title, `<ol class="ranking">\n${bars.join("\n")}\n</ol>${rest}`);
}

/** The latest days, with those that had no runs. */
function calendarOf(days: readonly Day[]): { date: string; day?: Day }[] {
  const [first, last] = [Date.parse(days[0]?.date ?? ""), Date.parse(days.at(-1)?.date ?? "")];
  const length = Math.min(Math.max((last - first) / DAY_MS + 1, CHARTED_DAYS.least), CHARTED_DAYS.most);
  return Array.from({ length }, (_, index) => {
    const date = new Date(last - (length - 1 - index) * DAY_MS).toISOString().slice(0, 10);
    return { date, day: days.find((day) => day.date === date) };
  });
}

function columnChart(title: string, days: readonly Day[], series: readonly Series[]): string {
  const calendar = calendarOf(days).map(({ date, day }) => ({
    date,
    parts: series.map(([label, measure]) => ({ label, value: day ? measure(day) : 0 })),
  }));
  const most = Math.max(...calendar.map(({ parts }) => parts.reduce((sum, { value }) => sum + value, 0)));
  const columns = calendar.map(({ date, parts }) => {
    const said = `${date}: ${parts.map(({ label, value }) => `${number(value)} ${label}`).join(", ")}`;
    const boxes = parts.map(
      ({ value }, index) => `<i class="series-${index}" style="height:${percent(value, most)}"></i>`,
    );
    return `<div role="img" title="${said}">${boxes.join("")}</div>`;
  });
  const legend =
    series.length > 1 ? series.map(([label], index) => `<i class="series-${index}"></i>${label}`) : [];
  return section(
    title,
    `<div class="scale"><span>${number(most)}</span><span>${legend.join("")}</span></div>
<div class="columns">\n${columns.join("\n")}\n</div>
<div class="axis"><span>${calendar[0]?.date}</span><span>${calendar.at(-1)?.date}</span></div>`,
  );
}

function bodyOf(statistics: Statistics): string {
  const { totals, days } = statistics;
  if (totals.runs === 0) return "<p>No runs are recorded yet.</p>";
  const figures = Object.entries({
    Runs: totals.runs,
    "Partial runs": totals.partial,
    Files: totals.files,
    Segments: totals.segments,
    "Input tokens": totals.inputTokens,
    "Output tokens": totals.outputTokens,
  }).map(([label, value]) => `<div><dt>${label}</dt><dd>${number(value)}</dd></div>`);
  const daily = [
    columnChart("Runs a day", days, [["runs", ({ runs }) => runs]]),
    columnChart("Segments a day", days, [["segments", ({ segments }) => segments]]),
    columnChart("Tokens a day", days, [
      ["input", ({ inputTokens }) => inputTokens],
      ["output", ({ outputTokens }) => outputTokens],
    ]),
  ];
  const rankings = rankingsOf(statistics).filter(([, counts]) => counts.length > 0);
  const unlabelled = `<p>Runs with no category: ${number(totals.unlabelled)}. <code>isoglot report --label</code> has an LLM give categories and keywords.</p>`;
  return `<p>${days[0]?.date} to ${days.at(-1)?.date}</p>
<dl class="totals">\n${figures.join("\n")}\n</dl>
<div class="charts">\n${[...daily, ...rankings.map(barChart)].join("\n")}\n</div>
${totals.unlabelled > 0 ? unlabelled : ""}`;
}

export function writeHtmlReport(statistics: Statistics): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Isoglot report</title>
<style>${STYLE}</style>
</head>
<body>
<h1>Isoglot report</h1>
${bodyOf(statistics)}
</body>
</html>
`;
}
