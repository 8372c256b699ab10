import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, measure } from "../measure.mjs";

const FILES = 10_000;
const SENTENCE = "The quick brown fox jumps over the lazy dog, and then it rests for a while. ";

function writeTree(root, count) {
  for (let index = 0; index < count; index++) {
    const folder = join(root, `section-${index % 100}`);
    mkdirSync(folder, { recursive: true });
    const paragraph = `${SENTENCE.repeat(13)}\n\n`;
    writeFileSync(join(folder, `page-${index}.txt`), `Page ${index}\n\n${paragraph.repeat(4)}`);
  }
}

async function medianSeconds(command, args, cwd) {
  const times = [];
  for (let round = 0; round < 7; round++) times.push((await measure(command, args, { cwd })).seconds);
  return times.sort((a, b) => a - b)[3];
}

export default async function* rows(cwd) {
  const translate = (folder) => [CLI, folder, "--from", "en", "--to", "de", "--provider", "pseudo"];
  writeTree(join(cwd, "many"), FILES);
  writeTree(join(cwd, "one"), 1);
  const first = await measure(process.execPath, translate("many"), { cwd });
  await measure(process.execPath, translate("one"), { cwd });
  const ours = await medianSeconds(process.execPath, translate("many"), cwd);
  const startUp = await medianSeconds(process.execPath, translate("one"), cwd);
  const hashing = await medianSeconds("find", ["many", "-type", "f", "-exec", "sha256sum", "{}", "+"], cwd);
  yield {
    figure: "First run over 10,000 files of 4 KB with `pseudo`",
    ours: `${first.seconds.toFixed(1)} s, ${first.peakMb.toFixed(0)} MB`,
  };
  yield {
    figure: "No-change run over them",
    ours: `${ours.toFixed(2)} s, of which start-up ${startUp.toFixed(2)} s`,
    baseline: `\`sha256sum\`: ${hashing.toFixed(2)} s`,
    result: `${((ours - startUp) / hashing).toFixed(1)}×`,
    target: "at most 3× plus start-up",
    met: ours - startUp <= 3 * hashing,
  };
}
