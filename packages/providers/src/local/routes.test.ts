import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { withScratchFolder } from "@isoglot/platform/files";
import { expect, test } from "vitest";
import { readCatalogue } from "./model-folder.js";
import { OPUS } from "./opus.js";
import { findRoute, sourcesInto } from "./routes.js";

const opusRoute = (from, to) =>
  findRoute(OPUS, from, to)?.map(({ model, inputToken = "" }) => `${model.name}${inputToken}`);

test("a pair with a model of its own takes one step, and any other goes through English", () => {
  expect(opusRoute("de-AT", "fr")).toEqual(["opus-mt-de-fr"]);
  expect(opusRoute("ja", "pt-BR")).toEqual(["opus-mt-ja-en", "opus-mt-en-ROMANCE>>pt<<"]);
  expect(opusRoute("en", "zh-TW")).toEqual(["opus-mt-en-zh>>cmn_Hant<<"]);
});

test("a language that no model writes has no sources", () => {
  expect(sourcesInto(OPUS, "zu")).toEqual([]);
  expect(sourcesInto(OPUS, "de")).toEqual(expect.arrayContaining(["en", "ko"]));
});

function catalogueOf(config, tokenizer, tokens) {
  const vocabulary = { model: { vocab: tokens.map((token) => [token, 0]) } };
  const files = { config, tokenizer_config: tokenizer, tokenizer: vocabulary };
  return withScratchFolder(async (folder) => {
    for (const [name, json] of Object.entries(files))
      await writeFile(join(folder, `${name}.json`), JSON.stringify(json));
    return readCatalogue(folder);
  });
}

test("a Marian folder tells its languages", async () => {
  const marian = { model_type: "marian" };
  const pair = await catalogueOf(marian, { source_lang: "eng", target_lang: "pl" }, []);
  expect([sourcesInto(pair, "pl"), sourcesInto(pair, "de")]).toEqual([["en"], []]);
  const family = await catalogueOf(marian, { source_lang: "en", target_lang: "ROMANCE" }, [
    ">>pt_BR<<",
    ">>pt<<",
  ]);
  expect(["pt-BR", "pt-PT"].map((to) => family.findStep("en", to).inputToken)).toEqual([
    ">>pt_BR<<",
    ">>pt<<",
  ]);
});

test("an NLLB folder is told both languages, by script and by any of a language's codes", async () => {
  const nllb = await catalogueOf({ model_type: "m2m_100" }, {}, ["▁the", "arb_Arab", "zho_Hans", "zho_Hant"]);
  expect(nllb.findStep("ar", "zh-TW")).toMatchObject({ inputToken: "arb_Arab", outputToken: "zho_Hant" });
});

test("a folder with another kind of model is named", async () => {
  await expect(catalogueOf({ model_type: "bert" }, {}, [])).rejects.toThrow('it holds a "bert" model');
});
