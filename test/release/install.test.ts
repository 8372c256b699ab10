import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { createCluster } from "../support/service.mjs";

const TIMEOUT_MS = 900_000;
const scratch = mkdtempSync(join(tmpdir(), "isoglot-install-"));
const source = join(scratch, "source");
const traps = join(scratch, "no-compiler");

/** As in a user's shell: nothing of the npm that runs the tests, and any compiler fails. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|INIT_CWD|NODE_ENV)/.test(name),
    ),
  ),
  PATH: [traps, ...process.env.PATH.split(":").filter((folder) => !folder.includes("node_modules"))].join(
    ":",
  ),
};
const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;

beforeAll(async () => {
  mkdirSync(traps);
  for (const name of ["cc", "c++", "gcc", "g++", "clang", "make", "cmake"])
    symlinkSync("/bin/false", join(traps, name));
  const tracked = (
    await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
  ).split("\0");
  for (const name of tracked.filter((path) => path && existsSync(join(ROOT, path)))) {
    mkdirSync(dirname(join(source, name)), { recursive: true });
    cpSync(join(ROOT, name), join(source, name));
  }
  await run(source, "git", "init", "--quiet");
  await run(source, "git", "add", ".");
  await run(
    source,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "--message",
    "Copy",
  );
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const WAYS = {
  async "a tarball"() {
    await run(source, "npm", "pack", "--pack-destination", scratch);
    return join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith(".tgz")),
    );
  },
  "a git URL": async () => `git+${pathToFileURL(source).href}`,
};

const PROGRAM = `
import { IsoglotError, translateText, type TextResult } from "isoglot";
const result: TextResult = await translateText("hello", { to: "de", provider: { translate: async () => "hallo" } });
// @ts-expect-error There is no such setting.
const failure: unknown = await translateText("hello", { to: "de", settings: { stile: "formal" } }).catch((error) => error);
console.log(result.text, failure instanceof IsoglotError && failure.code);
`;

test.each(Object.keys(WAYS))(
  "installed from %s, the command, the service and the library work",
  { timeout: TIMEOUT_MS },
  async (way) => {
    const folder = mkdtempSync(join(scratch, "user-"));
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    await run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", await WAYS[way]());
    const kilobytes = Number.parseInt(await run(folder, "du", "-sk", "node_modules"), 10);
    console.info(`Installed from ${way}: ${Math.round(kilobytes / 1024)} MB`);
    expect(kilobytes / 1024).toBeLessThan(400);

    const cli = join(folder, "node_modules/.bin/isoglot");
    mkdirSync(join(folder, "files"));
    for (const name of ["report.docx", "brochure.pdf", "poster.png"])
      cpSync(join(ROOT, "examples", name), join(folder, "files", name));
    const { files } = JSON.parse(
      await run(folder, cli, "files", "--from", "en", "--to", "de", "--provider", "pseudo", "--json"),
    );
    expect(files.map(({ status, report }) => [status, report.segments.translated > 0])).toEqual(
      Array(3).fill(["translated", true]),
    );
    for (const { input, output } of files)
      expect(readFileSync(output).equals(readFileSync(input))).toBe(false);

    const cluster = createCluster({}, cli);
    onTestFinished(() => cluster.close());
    const api = await cluster.serve(["--provider", "pseudo"]);
    expect((await api.translate({ "a.txt": "Hello" })).status).toBe("done");
    const [script] = /\/?assets\/[^"]+\.js/.exec((await api.get("/")).body);
    expect((await api.get(script.replace(/^\/?/, "/"))).status).toBe(200);

    writeFileSync(join(folder, "program.ts"), PROGRAM);
    const options = `--strict --skipLibCheck --module nodenext --target es2022 --types node --typeRoots ${join(ROOT, "node_modules/@types")}`;
    await run(folder, join(ROOT, "node_modules/.bin/tsc"), ...options.split(" "), "program.ts");
    expect(await run(folder, process.execPath, "program.js")).toBe("hallo invalid-setting\n");
  },
);
