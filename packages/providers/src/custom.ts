import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type CustomProvider, IsoglotError, messageOf } from "@isoglot/model";
import { readIfExists } from "@isoglot/platform/files";
import { sha256 } from "@isoglot/platform/hash";
import type { TextEngine } from "./engine.js";

/** A user's own engine. Without a name, nothing tells it from another, so its answers are not remembered. */
export function customEngine(provider: CustomProvider): TextEngine {
  return {
    kind: "text",
    provider: provider.name ?? "custom",
    identity: provider.name && `custom:${provider.name}`,
    account: provider,
    oneByOne: !provider.translateBatch,
    limits: {
      batchSize: 50,
      batchTokens: 4000,
      concurrency: 8,
      timeoutSeconds: 120,
    },
    async translate({ texts, to, from }) {
      if (provider.translateBatch) {
        const answers = await provider.translateBatch(texts, to, from);
        return { answers: Array.isArray(answers) ? answers : [] };
      }
      const answers: unknown[] = [];
      for (const text of texts) answers.push(await provider.translate(text, to, from));
      return { answers };
    },
  };
}

export function isProvider(value: unknown): value is CustomProvider {
  const { translate, translateBatch } = (value ?? {}) as Partial<CustomProvider>;
  return typeof translate === "function" || typeof translateBatch === "function";
}

export async function openModule(path: string): Promise<TextEngine> {
  const source = await readIfExists(path);
  if (!source) throw new IsoglotError("no-provider", `The provider module ${path} does not exist.`);
  const digest = sha256(source);
  // The query makes a long-lived process load a module again once it has been edited.
  const loaded: { default?: unknown } = await import(`${pathToFileURL(resolve(path)).href}?${digest}`).catch(
    (cause: unknown) => {
      const message = `The provider module ${path} cannot be loaded: ${messageOf(cause)}`;
      throw new IsoglotError("no-provider", message, { cause });
    },
  );
  if (!isProvider(loaded.default)) {
    throw new IsoglotError(
      "no-provider",
      `The provider module ${path} needs a default export with translate(text, targetLang).`,
    );
  }
  const name = loaded.default.name ?? basename(path);
  return { ...customEngine(loaded.default), provider: name, identity: `module:${name}:${digest}` };
}
