import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/setup.mjs";

export default async function* rows(cwd) {
  const run = (folder, program, ...args) => execFileSync(program, args, { cwd: folder, stdio: "pipe" });
  run(ROOT, "npm", "pack", "--pack-destination", cwd);
  const tarball = readdirSync(cwd).find((name) => name.endsWith(".tgz"));
  writeFileSync(join(cwd, "package.json"), "{}");
  run(cwd, "npm", "install", "--no-audit", "--no-fund", `./${tarball}`);
  const megabytes = Number.parseInt(run(cwd, "du", "-sk", "node_modules"), 10) / 1024;
  yield {
    figure: "The package installed from its tarball",
    ours: `${megabytes.toFixed(0)} MB`,
    target: "under 400 MB",
    met: megabytes < 400,
  };
}
