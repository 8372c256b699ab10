import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, measure } from "../measure.mjs";

const WORDS = "open close save share print find move copy sort send".split(" ");

/** Every message differs from the others in its words, so that none is translated once for many. */
function messages(count) {
  const groups = {};
  for (let index = 0; index < count; index++) {
    const words = [...String(index)].map((digit) => WORDS[digit]).join(" ");
    const name = `screen${Math.floor(index / 100)}`;
    groups[name] ??= {};
    groups[name][`label${index % 100}`] = `Please ${words} the file of {name}.`;
  }
  return groups;
}

async function costOf(count, cwd) {
  const name = `app${count}`;
  const source = messages(count);
  const save = () => writeFileSync(join(cwd, `${name}.en.json`), JSON.stringify(source, null, 2));
  const flags = ["--to", "de", "--provider", "pseudo", "--lock-file", `${name}.lock`];
  const run = () => measure(process.execPath, [CLI, `${name}.en.json`, ...flags], { cwd });
  save();
  const first = await run();
  source.screen0.added = "One more message";
  save();
  return { first, update: await run() };
}

const describe = ({ cpuSeconds, peakMb }) => `${cpuSeconds.toFixed(1)} s of CPU, ${peakMb.toFixed(0)} MB`;

export default async function* rows(cwd) {
  const [small, large] = [await costOf(10_000, cwd), await costOf(100_000, cwd)];
  const figures = { first: "JSON file of 100,000 keys with `pseudo`", update: "Adding one key to it" };
  for (const [run, figure] of Object.entries(figures)) {
    const ratio = large[run].cpuSeconds / small[run].cpuSeconds;
    yield {
      figure,
      ours: describe(large[run]),
      baseline: `10,000 keys: ${describe(small[run])}`,
      result: `${ratio.toFixed(1)}×`,
      target: "at most 12×",
      met: ratio <= 12,
    };
  }
  const share = large.update.cpuSeconds / large.first.cpuSeconds;
  yield {
    figure: "Adding one key to 100,000, against translating them all",
    ours: describe(large.update),
    baseline: describe(large.first),
    result: `${share.toFixed(2)}×`,
    target: "under a third",
    met: share < 1 / 3,
  };
}
