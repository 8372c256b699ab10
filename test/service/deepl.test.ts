// ISOGLOT_TEST_PYTHON=1 also installs DeepL's Python client, into .cache, and runs it.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import * as deepl from "deepl-node";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT, UPPER } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";
import { createCluster } from "../support/service.mjs";

let [cluster, llm, api, client, failure] = [];

/** Capitals, but for the terms that the prompt gives. */
function obey({ system, user }, line) {
  const terms = new Map(
    [...(system + user).matchAll(/(\w+) → always (\w+)/g)].map(([, term, target]) => [term, target]),
  );
  return line.replace(/(<[^>]*>)|[a-z]+/gi, (word, tag) => tag ?? terms.get(word) ?? word.toUpperCase());
}

beforeAll(async () => {
  llm = await startLlmServer({
    answer: (text) => (text.includes("obstinate") ? "" : text),
    respond: (request, lines) => failure ?? { lines: lines.map((line) => obey(request, line)) },
  });
  cluster = createCluster();
  api = await cluster.serve([
    ...llm.flags,
    "--retries",
    "0",
    ...(process.env.ISOGLOT_TEST_PYTHON ? [] : ["--no-worker"]),
  ]);
  client = new deepl.DeepLClient("any-key", { serverUrl: api.url, maxRetries: 0, minTimeout: 120_000 });
});
afterAll(async () => {
  await cluster?.close();
  await llm?.close();
});

const entriesOf = (entries) => new deepl.GlossaryEntries({ entries });
const translate = (body, service = api) =>
  service.post("/v2/translate", { text: ["Some words"], source_lang: "EN", target_lang: "DE", ...body });

test("the Node client uses a glossary, ignored tags and instructions", async () => {
  expect(await client.getGlossaryLanguagePairs()).toContainEqual({ sourceLang: "en", targetLang: "de" });
  const glossary = await client.createGlossary("Bicycles", "en", "de", entriesOf({ sprocket: "Kettenrad" }));
  expect(await client.listGlossaries()).toMatchObject([{ name: "Bicycles", entryCount: 1, ready: true }]);
  expect((await client.getGlossaryEntries(glossary)).entries()).toEqual({ sprocket: "Kettenrad" });
  const options = {
    glossary,
    tagHandling: "xml",
    ignoreTags: ["x", "y"],
    customInstructions: ["Be brief", "Be kind"],
  };
  const { text } = await client.translateText("Oil the sprocket of <x>Fast Bike</x>", "en", "de", options);
  expect(text).toBe("OIL THE Kettenrad OF <x>Fast Bike</x>");
  const { system, user } = llm.requests.at(-1);
  expect(system + user).toMatch(/Be brief.*Be kind/s);
  await expect(client.translateText("A sprocket", "en", "fr", { glossary })).rejects.toThrow(
    /no terms from en into fr/,
  );
  await client.deleteGlossary(glossary);
  await expect(client.getGlossary(glossary.glossaryId)).rejects.toThrow(deepl.GlossaryNotFoundError);
});

test("the Node client edits a glossary of several languages", async () => {
  const dictionary = (targetLangCode, entries) => ({
    sourceLangCode: "en",
    targetLangCode,
    entries: entriesOf(entries),
  });
  const glossary = await client.createMultilingualGlossary("Shop", [
    dictionary("de", { cart: "Korb" }),
    dictionary("fr", { cart: "chariot" }),
  ]);
  await client.updateMultilingualGlossaryDictionary(glossary, dictionary("de", { till: "Kasse" }));
  await client.replaceMultilingualGlossaryDictionaryWithCsv(
    glossary,
    "en",
    "fr",
    '"cart",panier,en,fr\ntill,caja,en,es\n',
  );
  const textIn = async (to) =>
    (await client.translateText("A cart by the till", "en", to, { glossary })).text;
  expect([await textIn("de"), await textIn("fr")]).toEqual(["A Korb BY THE Kasse", "A panier BY THE TILL"]);
  await client.deleteMultilingualGlossaryDictionary(glossary, "en", "fr");
  expect((await client.updateMultilingualGlossaryName(glossary, "Store")).dictionaries).toEqual([
    { sourceLangCode: "en", targetLangCode: "de", entryCount: 2 },
  ]);
  await client.deleteMultilingualGlossary(glossary);
});

test("what Weblate asks for works, and an engine that is no LLM gets its terms or refuses", async () => {
  const plain = await cluster.serve(["--provider", UPPER, "--no-worker"]);
  expect((await plain.get("/v2/glossary-language-pairs")).body.supported_languages).toContainEqual({
    source_lang: "en",
    target_lang: "de",
  });
  const given = {
    name: "weblate:1",
    source_lang: "EN",
    target_lang: "DE",
    entries: "file\tDatei\r\n",
    entries_format: "tsv",
  };
  expect((await plain.post("/v2/glossaries", given)).status).toBe(201);
  const { glossary_id } = (await plain.get("/v2/glossaries")).body.glossaries.find(
    ({ name }) => name === given.name,
  );
  const text = ['Open <x id="5"></x> as a file', "log-in"];
  const { body } = await translate(
    { text, glossary_id, formality: "default", tag_handling: "xml", ignore_tags: ["x"] },
    plain,
  );
  expect([body.translations[0].text, body.translations[1].text]).toEqual([
    'OPEN <x id="5"></x> AS A Datei',
    "LOG-IN",
  ]);
  expect((await translate({ formality: "prefer_more" }, plain)).status).toBe(200);
  for (const option of [{ formality: "more" }, { custom_instructions: ["Be brief"] }])
    expect((await translate(option, plain)).body.message).toContain("not an LLM");
});

test.each([
  [{ style_id: "7" }, "style_id"],
  [{ translation_memory_id: "7" }, "translation_memory_id"],
  [{ ignore_tags: "x" }, "tag_handling"],
  [{ formality: "most" }, "formality"],
  [{ text: "<b>Open", tag_handling: "xml" }, "XML"],
  [{ text: "An obstinate one" }, "not translated"],
])("%j gets a 400 that says why", async (body, word) => {
  expect(await translate(body)).toMatchObject({
    status: 400,
    body: { message: expect.stringContaining(word) },
  });
});

test("an outage is a 503, spent credit a 456, and a short text has a real language", async () => {
  const statuses = [];
  for (const status of [503, 402]) {
    failure = { status, body: { error: { message: "No" } } };
    statuses.push((await translate({ text: "Not remembered" })).status);
  }
  failure = undefined;
  expect(statuses).toEqual([503, 456]);
  expect((await client.translateText("42", null, "de")).detectedSourceLang).toBe("en");
});

test.runIf(process.env.ISOGLOT_TEST_PYTHON)(
  "the Python client uses glossaries and ignored tags",
  { timeout: 600_000 },
  async () => {
    const run = promisify(execFile);
    const environment = join(ROOT, ".cache/deepl-python");
    const python = join(environment, "bin/python");
    await run("python3", ["-m", "venv", environment]);
    await run(python, ["-m", "pip", "install", "--quiet", "deepl==1.32.0"]);
    const { stdout } = await run(python, [join(ROOT, "test/service/deepl_client.py"), api.url]);
    expect(JSON.parse(stdout)).toEqual({
      hasPair: true,
      texts: ["CLEAN THE Kettenrad OF <x>Fast Bike</x>", "A Kette AND A Tretkurbel", "A WORN Kettenrad"],
      entries: { sprocket: "Kettenrad" },
      isGone: true,
    });
  },
);
