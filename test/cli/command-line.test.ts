import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { CLI, ROOT, readTree, runCli, scratchFolder, UPPER } from "../support/cli.js";

const upper = ["--provider", UPPER, "--to", "de"];
const REPORT = readFileSync(join(ROOT, "examples/report.docx"));

describe("where text comes from and goes", () => {
  test("words and a pipe go to standard output", async () => {
    expect(await runCli([...upper, "Bonjour", "le", "monde"])).toMatchObject({
      code: 0,
      stdout: "BONJOUR LE MONDE\n",
    });
    expect((await runCli(upper, { input: "one\r\n\r\ntwo" })).stdout).toBe("ONE\r\n\r\nTWO");
  });

  test("a file gets a sibling with the suffix, or goes to --out", async () => {
    const cwd = scratchFolder({ "a.txt": "hello" });
    expect((await runCli(["a.txt", ...upper], { cwd })).stdout).toBe("a_translated.txt\n");
    await runCli(["-d", "a.txt", "--suffix", ".de", ...upper], { cwd });
    await runCli(["a.txt", "-o", "out/b.txt", ...upper], { cwd });
    expect(readTree(cwd)).toEqual({
      "a.txt": "hello",
      "a_translated.txt": "HELLO",
      "a.de.txt": "HELLO",
      "out/b.txt": "HELLO",
    });
  });

  test("what looks like a path but is missing is an error, unless --text says that it is words", async () => {
    expect(await runCli(["notes/missing.txt", ...upper])).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("notes/missing.txt"),
    });
    expect((await runCli(["--text", "notes/missing here", ...upper])).stdout).toMatch(/HERE/);
  });

  test("the type of standard input is told from its content", async () => {
    const { bytes, code } = await runCli(upper, { input: REPORT });
    const { stdout } = await runCli(["extract", "-", "--json"], { input: bytes });
    const { mime, segments } = JSON.parse(stdout);
    expect([code, mime]).toEqual([0, expect.stringContaining("wordprocessingml")]);
    expect(segments.some(({ text }) => /[A-Z]{4,} [A-Z]{4,}/.test(text))).toBe(true);
  });

  test("--stream gives the same as without", async () => {
    const input = "# Title\n\nFirst *one*.\n\nSecond one.\n";
    const [streamed, whole] = await Promise.all(
      [["--stream"], []].map((more) => runCli([...upper, "-M", "md", ...more], { input })),
    );
    expect(streamed.stdout).toBe(whole.stdout);
    expect(whole.stdout).toContain("FIRST *ONE*.");
  });

  test("--json gives the report, with the detected language", async () => {
    const { stdout } = await runCli([
      ...upper,
      "--json",
      "Les enfants jouent dans le jardin pendant que leurs parents travaillent.",
    ]);
    expect(JSON.parse(stdout)).toMatchObject({
      status: "complete",
      from: "fr",
      to: "de",
      segments: { total: 1, failed: 0 },
    });
  });

  test("with no key, the offline engine really translates, and says which it is", async () => {
    // With no packs, so that a developer's `local` engine is not the one chosen.
    const fresh = { env: { XDG_CACHE_HOME: scratchFolder() } };
    const { stdout, stderr } = await runCli(["--to", "Spanish", "The house is big."], fresh);
    expect(stdout).toBe("La casa es grande.\n");
    expect(stderr).toMatch(/Apertium.*OPENAI_API_KEY/s);
    expect(await runCli(["--to", "ja", "The house is big."], fresh)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("OPENAI_API_KEY"),
    });
  });
});

describe("mistakes", () => {
  test.each([
    [["--to", "spansh", "hello"], /Did you mean "spanish"/i],
    [["hello"], /--to/],
    [["--to", "de", "--nonsense"], /--nonsense/],
    [["--to", "de", "--layout", "sideways", "hello"], /numbered, replace, bilingual/],
  ])("%j is wrong usage", async (args, message) => {
    expect(await runCli(["--provider", "pseudo", ...args])).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  test.each([
    ["empty.docx", "", "empty-file"],
    ["cut.docx", REPORT.subarray(0, 2000), "corrupt-file"],
    ["text.docx", "Just some words", "wrong-format"],
    ["notes.xyz", "Just some words", "unsupported-format"],
  ])("%s gets a message that names it and the cause, and no output", async (name, content, errorCode) => {
    const cwd = scratchFolder({ [name]: content });
    const { code, stderr } = await runCli([name, ...upper], { cwd });
    expect([code, readdirSync(cwd)]).toEqual([1, [name]]);
    expect(stderr).toMatch(new RegExp(`${name}.*\\[${errorCode}\\]`));
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test("a segment that fails stays in the source language, and the exit code is 3", async () => {
    const cwd = scratchFolder({
      "half.mjs": 'export default { translate: async (text) => (text === "Bad" ? "" : "Gut") };',
    });
    const { code, stdout, stderr } = await runCli(["--provider", "./half.mjs", "--to", "de"], {
      cwd,
      input: "Good\n\nBad\n",
    });
    expect([code, stdout, stderr]).toEqual([3, "Gut\n\nBad\n", expect.stringContaining("segment-failed")]);
  });
});

describe("the program itself", () => {
  test("every command that --help lists has help of its own", async () => {
    const { stdout } = await runCli(["--help"]);
    const commands = stdout.split("Commands")[1].match(/(?<=^ {2})[a-z]+(?= {2})/gm);
    expect(commands).toEqual(expect.arrayContaining(["extract", "serve", "doctor"]));
    for (const name of commands)
      expect((await runCli([name, "--help"])).stdout).toContain(`Usage: isoglot ${name}`);
    expect((await runCli(["--version"])).stdout.trim()).toBe(
      JSON.parse(readFileSync(join(ROOT, "package.json"))).version,
    );
  });

  test("a short text loads no heavy library", () => {
    const cwd = scratchFolder({
      "hooks.mjs":
        'import { writeSync } from "node:fs"; export const load = (url, context, next) => (writeSync(2, url + "\\n"), next(url, context));',
      "register.mjs": 'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
    });
    const args = [
      "--import",
      pathToFileURL(join(cwd, "register.mjs")).href,
      CLI,
      "--to",
      "de",
      "--provider",
      "pseudo",
    ];
    const { stderr, status } = spawnSync(process.execPath, args, { cwd, input: "hello\n", encoding: "utf8" });
    const libraries = new Set(stderr.match(/(?<=node_modules\/)(@[^/]+\/)?[^/]+/g));
    expect([status, libraries.has("commander")]).toEqual([0, true]);
    expect(
      [...libraries].filter((name) =>
        /pdf|tesseract|sharp|bullmq|redis|fastify|openai|anthropic|google|libsql|zod|eld/.test(name),
      ),
    ).toEqual([]);
  });

  test("doctor says what is missing and how to get it, and setup lists the packs", async () => {
    const { stdout } = await runCli(["doctor", "--json", "--provider", "pseudo"], { env: { PATH: "" } });
    const findings = Object.fromEntries(JSON.parse(stdout).map(({ name, ...finding }) => [name, finding]));
    expect(findings.engine.status).toBe("ok");
    for (const name of ["keys", "ffmpeg", "Redis"])
      expect(findings[name]).toEqual({ status: "missing", detail: expect.stringMatching(/install|set /) });
    expect((await runCli(["setup"])).stdout).toMatch(/^whisper-tiny/m);
    expect(await runCli(["setup", "wisper"])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('"whisper"'),
    });
  });
});
