// Installs and builds, and skips each step when its inputs have not changed. It needs nothing but Node.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const CLI = join(ROOT, "apps/cli/bin/isoglot.js");

/** Runs a set-up step with its output on stderr, since stdout belongs to the results. */
export function step(command, args) {
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1" };
  const shell = process.platform === "win32" && command === "npm";
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: ["ignore", 2, 2], env, shell });
  if (status !== 0) process.exit(status ?? 1);
}

function unlessDone(name, state, work) {
  const stamp = join(ROOT, "node_modules", `.isoglot-${name}`);
  const digest = () => createHash("sha256").update(state()).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest()) return;
  work();
  writeFileSync(stamp, digest());
}

export function workspaceFolders() {
  return ["packages", "apps"]
    .flatMap((group) => readdirSync(join(ROOT, group)).map((name) => join(ROOT, group, name)))
    .filter((folder) => existsSync(join(folder, "src")));
}

function workspaceState() {
  return workspaceFolders()
    .flatMap((folder) => [
      existsSync(join(folder, "dist")),
      ...readdirSync(join(folder, "src"), { recursive: true }).map(
        (name) => `${name} ${statSync(join(folder, "src", name)).mtimeMs}`,
      ),
    ])
    .join("\n");
}

export function ensureBuilt() {
  unlessDone(
    "installed",
    () => readFileSync(join(ROOT, "package-lock.json")),
    () => {
      console.error("Installing the npm packages…");
      step("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]);
    },
  );
  unlessDone("built", workspaceState, () => {
    console.error("Building…");
    step("npm", ["run", "--silent", "build"]);
  });
}
