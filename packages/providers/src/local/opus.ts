import { describeLanguage } from "@isoglot/model";
import { opusPack } from "@isoglot/platform/onnx";
import type { Catalogue, Step } from "./routes.js";

const list = (names: string) => names.split(" ");

// English to Japanese is left out: that model learned from the Bible alone, and is of no use for other text.
const FROM_ENGLISH = list("af ar cs da de es fi fr hi hu id it nl ro ru sv uk vi xh zh");
const INTO_ENGLISH = list("af ar cs da de es et fi fr hi hu id it ja ko nl pl ru sv th tr uk vi xh zh");
const DIRECT = list(
  "da-de de-es de-fr es-de fi-de fr-de fr-ro fr-ru it-es it-fr nl-fr ro-fr ru-es ru-fr ru-uk uk-ru",
);
const through = (model: string, pairs: string) => list(pairs).map((pair): [string, string] => [pair, model]);

/** From a language pair to the model that translates it. */
const MODELS = new Map([
  ...[
    ...FROM_ENGLISH.map((to) => `en-${to}`),
    ...INTO_ENGLISH.map((from) => `${from}-en`),
    ...DIRECT,
  ].flatMap((pair) => through(pair, pair)),
  ...through("en-ROMANCE", "en-pt en-ca en-gl"),
  ...through("ROMANCE-en", "pt-en ca-en gl-en ro-en"),
  ...through("bat-en", "lt-en lv-en"),
]);

/** What the models with more than one target call the wanted one. */
function targetCode(model: string, to: string): string | undefined {
  const { base, script, iso3 } = describeLanguage(to);
  if (model === "en-ROMANCE") return base;
  if (model === "en-zh") return `cmn_${script}`;
  return model === "en-ar" || model === "en-vi" ? iso3 : undefined;
}

function findStep(from: string, to: string): Step | undefined {
  const model = MODELS.get(`${describeLanguage(from).base}-${describeLanguage(to).base}`);
  if (!model) return undefined;
  const code = targetCode(model, to);
  return { model: opusPack(model), inputToken: code && `>>${code}<<` };
}

export const OPUS: Catalogue = {
  sources: [...new Set([...MODELS.keys()].map((pair) => pair.slice(0, pair.indexOf("-"))))],
  findStep,
};

export function listOpusModels(): string[] {
  return [...new Set(MODELS.values())].map((model) => opusPack(model).name).sort();
}
