// Sets up whatever is missing, then runs vitest with the given arguments. `--models` runs the tests
// that download large models instead of the usual ones.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ensureBuilt, ROOT } from "./setup.mjs";
import { ALL_NEEDS, ensureSystemPackages } from "./system-packages.mjs";

ensureBuilt();
const unmet = ensureSystemPackages(ALL_NEEDS);
if (unmet.length > 0)
  console.error(`Could not install ${unmet.join(", ")}. The tests that need them will fail.`);

const args = process.argv.slice(2).map((arg) => (arg === "--models" ? "test/models" : arg));
if (process.argv.includes("--models")) process.env.ISOGLOT_TEST_MODELS = "1";
const vitest = join(ROOT, "node_modules/vitest/vitest.mjs");
const { status } = spawnSync(process.execPath, [vitest, "run", ...args], { cwd: ROOT, stdio: "inherit" });
process.exit(status ?? 1);
