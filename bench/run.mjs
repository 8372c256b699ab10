// Each module in suites/ exports a default async generator function that takes a scratch folder
// and yields rows: { figure, ours, baseline?, result?, target?, met? }. Arguments choose suites.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { setup as setUpOcrModels } from "../test/support/ocr-models.mjs";
import { NotMeasured } from "./measure.mjs";

const folder = new URL("./suites/", import.meta.url);
const chosen = process.argv.slice(2);
const all = readdirSync(folder).map((name) => name.replace(/\.mjs$/, ""));
// Start-up goes first: once this process has grown, starting any program from it is slower, which flatters the ratio.
const suites = chosen.length > 0 ? chosen : new Set(["start-up", ...all]);
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

await setUpOcrModels();
console.log(`${availableParallelism()} × ${cpus()[0]?.model}, Node ${process.version}\n`);
printRow("Figure", "Isoglot", "Baseline", "Result", "Target");
printRow(...Array(5).fill("---"));
for (const suite of suites) {
  const scratch = mkdtempSync(join(tmpdir(), "isoglot-bench-"));
  process.env.XDG_DATA_HOME = join(scratch, "data");
  process.env.XDG_CONFIG_HOME = join(scratch, "config");
  try {
    const { default: rows } = await import(new URL(`${suite}.mjs`, folder).href);
    for await (const { figure, ours, baseline = "", result = "", target, met } of rows(scratch)) {
      printRow(figure, ours, baseline, result, target ? `${target}: ${met ? "met" : "**missed**"}` : "");
    }
  } catch (error) {
    printRow(
      suite,
      `${error instanceof NotMeasured ? "not measured" : "failed"}: ${error.message}`,
      "",
      "",
      "",
    );
    if (!(error instanceof NotMeasured)) process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
