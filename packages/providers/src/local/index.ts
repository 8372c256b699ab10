import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { describeLanguage, IsoglotError } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import { ensureTransformers } from "@isoglot/platform/onnx";
import type { PackOptions } from "@isoglot/platform/packs";
import { ensurePack } from "@isoglot/platform/packs";
import pLimit from "p-limit";
import type { Connection, TextEngine, TextRequest } from "../engine.js";
import { canRead, generate } from "./generate.js";
import { loadModel } from "./load-model.js";
import { findWeights, readCatalogue } from "./model-folder.js";
import { listOpusModels, OPUS } from "./opus.js";
import { type Catalogue, findRoute, type Step, sourcesInto } from "./routes.js";
import { translateTagged } from "./translate-tagged.js";

/** A model uses every core, and may be unloaded once another is asked for. */
const oneAtATime = pLimit(1);

function requireRoute(catalogue: Catalogue, { from, to }: Pick<TextRequest, "from" | "to">): Step[] {
  const route = from && findRoute(catalogue, from, to);
  if (route) return route;
  throw new IsoglotError("unsupported-language", `No local model translates ${from} to ${to}.`);
}

async function folderOf({ model }: Step, options: PackOptions): Promise<string> {
  return typeof model === "string" ? model : ensurePack(model, options);
}

async function translateAlong(
  route: Step[],
  { texts, to, signal }: TextRequest,
): Promise<(string | undefined)[]> {
  let current: (string | undefined)[] = texts;
  for (const step of route) {
    const model = await loadModel(await folderOf(step, { offline: true }));
    const isUnspaced = step === route.at(-1) && ["zh", "ja"].includes(describeLanguage(to).base);
    const answers = await translateTagged(
      current.map((text) => text ?? ""),
      {
        canRead: (text) => canRead(model, text),
        translate: (sentences) => generate(model, step, sentences, signal),
        sentenceGap: isUnspaced ? "" : " ",
      },
    );
    current = answers.map((answer) => answer || undefined);
  }
  return current;
}

/** Changes when the weights in the folder do. */
async function identityOf(folder: string): Promise<string> {
  const states = await Promise.all(findWeights(folder).files.map((file) => stat(file)));
  return sha256(JSON.stringify([folder, states.map(({ size, mtimeMs }) => [size, mtimeMs])]));
}

export async function listModels(): Promise<string[]> {
  return listOpusModels();
}

export async function open({ model }: Connection): Promise<TextEngine> {
  // The languages choose among the Opus-MT models, so naming one changes nothing.
  const isOpus = !model || (listOpusModels().includes(model) && !(await stat(model).catch(() => undefined)));
  const folder = isOpus ? undefined : resolve(model);
  const catalogue = folder ? await readCatalogue(folder) : OPUS;
  return {
    kind: "text",
    provider: "local",
    model: folder,
    identity: `local ${folder ? await identityOf(folder) : "opus-mt"}`,
    account: "local",
    limits: { batchSize: 32, batchTokens: 1000, concurrency: 1, timeoutSeconds: 900 },
    deterministic: true,
    pairHint: "name the folder of a model that has it, such as NLLB, with --model local:FOLDER",
    sourcesFor: async (to) => sourcesInto(catalogue, to),
    async prepare(pair, options) {
      const route = requireRoute(catalogue, pair);
      await ensureTransformers(options);
      for (const step of route) await folderOf(step, options);
    },
    async translate(request) {
      return { answers: await oneAtATime(translateAlong, requireRoute(catalogue, request), request) };
    },
  };
}
