import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdir, readdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { IsoglotError } from "@isoglot/model";
import { extract } from "tar";
import { withScratchFolder } from "../files.js";
import { runProgram } from "../programs.js";
import type { NpmSource } from "./pack.js";

/** On Windows `npm` is a batch file, which only a shell can start; its script lies beside Node. */
const NPM: [string, ...string[]] =
  process.platform === "win32"
    ? [process.execPath, join(dirname(process.execPath), "node_modules", "npm", "bin", "npm-cli.js")]
    : ["npm"];

async function integrityOf(path: string): Promise<string> {
  const hash = createHash("sha512");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return `sha512-${hash.digest("base64")}`;
}

/** npm itself downloads, so the user's registry, proxy, certificates and token all apply. */
export function fetchFromNpm(source: NpmSource, packFolder: string, signal?: AbortSignal): Promise<void> {
  const spec = `${source.name}@${source.version}`;
  return withScratchFolder(async (scratch) => {
    const [program, ...script] = NPM;
    const args = [...script, "pack", spec, "--ignore-scripts", "--prefer-offline", "--loglevel=error"];
    const { exitCode, stderr } = await runProgram(program, args, {
      cwd: scratch,
      signal,
      allowFailure: true,
    });
    const [tarball] = await readdir(scratch);
    if (exitCode !== 0 || !tarball) {
      const cause = stderr.trim().split("\n").slice(0, 3).join(" ");
      throw new IsoglotError("download-failed", `Cannot download ${spec} from the npm registry: ${cause}`);
    }
    const file = join(scratch, tarball);
    if ((await integrityOf(file)) !== source.integrity) {
      throw new IsoglotError(
        "download-failed",
        `${spec} does not match its pinned checksum, and was discarded.`,
      );
    }
    const cwd = join(packFolder, source.into ?? "");
    await mkdir(cwd, { recursive: true });
    const filter = (path: string) => source.keep?.(path.slice(path.indexOf("/") + 1)) ?? true;
    await extract({ file, cwd, strip: 1, filter, preserveOwner: false });
  });
}
