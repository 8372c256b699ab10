import { mergeSettings } from "@isoglot/model";
import { identifyLanguage, proofread } from "@isoglot/tools/language";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, runCli, UPPER } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";
import { useLlm } from "./llm.js";

const llm = useLlm();

test("--pos looks a piped word up, under labels in the source language", async () => {
  const { stdout, code } = await runCli(["--pos", "noun,verb", "-l", "ja", ...llm.flags], { input: "cat\n" });
  expect(code).toBe(0);
  expect(stdout).toMatch(/^«Translation»: +猫\n«Reading»: +neko\n«Part of speech»: +noun\n/);
  expect(stdout).toContain("猫たち (plural)");
  const { task, body } = llm.requests.at(-1);
  expect(task).toMatchObject({
    term: "cat",
    parts_of_speech: ["noun", "verb"],
    target_language: "Japanese (ja)",
  });
  const { schema } = body.response_format.json_schema;
  expect(schema).toMatchObject({ additionalProperties: false, required: ["language", "labels", "entries"] });
});

test("proofread marks the changes under wide characters", async () => {
  const { stdout } = await runCli(["--correction", ...llm.flags], {
    input: "今日、私わ学生です。\nHe go home.\n",
  });
  expect(stdout.split("\n").slice(0, 6)).toEqual([
    "今日、私は学生です。",
    "        ^^",
    "He goes home.",
    "   ^^^^",
    "",
    "«Reasons»:",
  ]);
});

test("a long text is proofread in parts, and comes back whole with its line ends", async () => {
  const text = `  ${"This is teh sentence that is long enough.\r\n\r\n".repeat(150)}`;
  const before = llm.requests.length;
  const { corrected, changes } = await proofread(text, { settings: mergeSettings(llm.settings) });
  expect(llm.requests.length - before).toBeGreaterThan(1);
  expect(corrected).toBe(text.replaceAll("teh", "the"));
  expect(changes.map(({ start, end }) => corrected.slice(start, end))).toEqual(Array(150).fill("the"));
});

test("an answer that drops most of the text is refused", async () => {
  const labels = { reasons: "", unchanged: "" };
  const lazy = await startLlmServer({
    respond: () => ({ json: { language: "en", labels, corrected: "Fine.", reasons: [] } }),
  });
  onTestFinished(() => lazy.close());
  const asking = proofread("A sentence with some words in it. ".repeat(9), {
    settings: mergeSettings(lazy.settings),
  });
  await expect(asking).rejects.toMatchObject({ code: "provider-failed" });
});

test("styles gives every style, the chosen one first, and spells Morse by table", async () => {
  const { stdout } = await runCli([
    "styles",
    "hello",
    "--to",
    "es",
    "--style",
    "samurai",
    "--json",
    ...llm.flags,
  ]);
  const { styles } = JSON.parse(stdout);
  const listed = JSON.parse((await runCli(["--show-enabled-styles", "--json"])).stdout);
  expect(styles.map(({ style }) => style).sort()).toEqual(listed.map(({ name }) => name).sort());
  expect(styles[0]).toMatchObject({
    style: "samurai",
    chosen: true,
    translation: "hola samurai",
    reason: "As samurai.",
  });
  expect(styles.find(({ style }) => style === "morse").translation).toBe(
    ".... --- .-.. .- / -- --- .-. ... .",
  );
});

test("an engine that is no LLM says so", async () => {
  const { code, stderr } = await runCli(["define", "cat", "--to", "es", "--provider", "pseudo"]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/needs an LLM, and pseudo is none.*no-provider/)]);
});

test("detect reads a file of any format", async () => {
  const { stdout } = await runCli(["detect", `${ROOT}/examples/report.docx`, "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({
    language: "en",
    name: "English",
    script: "Latn",
    reliable: true,
  });
});

test("a mixed text lowers the confidence, and one with no words has no language", async () => {
  const german = "Die Bibliothek hat in diesem Jahr mehr Besucher empfangen als je zuvor. ".repeat(4);
  const french = "La bibliothèque a reçu cette année plus de visiteurs que jamais auparavant. ".repeat(4);
  const [pure, mixed] = [await identifyLanguage([german]), await identifyLanguage([german, french, german])];
  expect([pure.nativeName, mixed.language]).toEqual(["Deutsch", "de"]);
  expect(mixed.confidence).toBeLessThan(pure.confidence);
  await expect(identifyLanguage(["12345"])).rejects.toMatchObject({ code: "unsupported-language" });
});

test("languages gives native names and direction", async () => {
  expect((await runCli(["--list-languages"])).stdout).toMatch(/^ar +ara +Arabic +Arab +rtl +العربية$/m);
});

test("a session follows its commands, and outlives a mistake", async () => {
  const input =
    "/to de\ngood day\n/to klingonese\n/define cat\n/to de,fr\n//usr is full\n/quit\nnever read\n";
  const { stdout, stderr, code } = await runCli(["-i", "--from", "en", "--provider", UPPER], { input });
  expect(stdout).toBe("GOOD DAY\n[de] /USR IS FULL\n[fr] /USR IS FULL\n");
  expect(stderr).toMatch(/unknown-language.*needs an LLM/s);
  expect(code).toBe(3);
});
