import { copyFileSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import JSZip from "jszip";
import { expect, onTestFinished, test } from "vitest";
import { CLI, ROOT, readTree, scratchFolder } from "../support/cli.js";
import { pretendTranslation } from "../support/llm-server.mjs";
import { useLlm } from "./llm.js";

const llm = useLlm();

async function connect(args, cwd) {
  const client = new Client({ name: "test", version: "1" });
  const faults = [];
  client.onerror = (error) => faults.push(error);
  const server = { command: process.execPath, args: [CLI, ...args], cwd, env: process.env, stderr: "ignore" };
  await client.connect(new StdioClientTransport(server));
  onTestFinished(() => client.close());
  const call = (name, args, options) => client.callTool({ name, arguments: args }, undefined, options);
  return { client, call, faults };
}

const failure = (pattern) => ({
  isError: true,
  content: [{ type: "text", text: expect.stringMatching(pattern) }],
});

test("the SDK's client calls every tool, and files stay within the allowed folders", async () => {
  const cwd = scratchFolder({
    "open/notes.md": "Some notes.\n",
    "open/mine.md": "Mine.\n",
    "closed/secret.md": "A secret.\n",
  });
  copyFileSync(join(ROOT, "examples/report.docx"), join(cwd, "open/report.docx"));
  const { client, call } = await connect(["mcp", "--root", "open", "--from", "en", ...llm.flags], cwd);
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name).sort()).toEqual([
    "correction",
    "pos",
    "translate",
    "translate_details",
    "translate_file",
  ]);

  const translated = await call("translate", { text: "Run `ls` now", to: "German", format: "md" });
  expect(translated.structuredContent).toMatchObject({ text: "Eha `ls` abj", to: "de", status: "complete" });
  expect(JSON.parse(translated.content[0].text)).toEqual(translated.structuredContent);
  const details = await call("translate_details", { text: "hello", to: "es", style: "formal" });
  expect(details.structuredContent.styles[0]).toMatchObject({ style: "formal", translation: "hola formal" });
  expect((await call("correction", { text: "He go." })).structuredContent.corrected).toBe("He goes.");
  const defined = await call("pos", { text: "cat", to: "ja", parts_of_speech: ["noun"] });
  expect(defined.structuredContent.entries[0].reading).toBe("neko");

  const progress = [];
  const file = await call(
    "translate_file",
    { path: "report.docx", to: "de", out: "de/" },
    { onprogress: (step) => progress.push(step) },
  );
  const [{ output }] = file.structuredContent.files;
  expect(output).toMatch(/open\/de\/report\.docx$/);
  const body = await (await JSZip.loadAsync(readFileSync(output))).file("word/document.xml").async("string");
  expect(body).toContain(pretendTranslation("Annual report", "de"));
  expect(progress.length).toBeGreaterThan(0);

  symlinkSync("../closed/secret.md", join(cwd, "open/link.md"));
  symlinkSync("../closed/secret.md", join(cwd, "open/notes_translated.md"));
  for (const paths of [
    { path: "../closed/secret.md" },
    { path: "link.md" },
    { path: "mine.md", out: "../closed/new.md" },
    { path: "notes.md" },
  ]) {
    expect(await call("translate_file", { ...paths, to: "de" })).toMatchObject(failure(/forbidden/));
  }
  expect(await call("translate_file", { path: "notes.md", out: "mine.md", to: "de" })).toMatchObject(
    failure(/conflict/),
  );
  expect(readTree(join(cwd, "closed"))).toEqual({ "secret.md": "A secret.\n" });
  expect(await call("translate", { text: "Hello" })).toMatchObject(failure(/target language/));
});

test("no folder is allowed by default, and what a provider logs stays out of the protocol", async () => {
  const cwd = scratchFolder({
    "a.txt": "Hello\n",
    "loud.mjs":
      "export default { async translate(text) { console.log('noise'); return text.toUpperCase(); } };",
  });
  const { call, faults } = await connect(
    ["--mcp", "--provider", "./loud.mjs", "--from", "en", "--to", "de"],
    cwd,
  );
  expect((await call("translate", { text: "Hello" })).structuredContent.text).toBe("HELLO");
  expect(await call("translate_file", { path: "a.txt" })).toMatchObject(failure(/--root FOLDER/));
  expect(await call("pos", { text: "cat" })).toMatchObject(failure(/needs an LLM/));
  expect([existsSync(join(cwd, "a_translated.txt")), faults]).toEqual([false, []]);
});
