import { describeLanguage } from "@isoglot/model";
import { lazily, namesOf } from "../chat-engine.js";
import type { Connection, TextEngine } from "../engine.js";
import { calling } from "../failure.js";
import { createClient, readCompletion } from "./client.js";

const MODELS = ["qwen-mt-flash", "qwen-mt-plus", "qwen-mt-lite"] as const;

export async function listModels(): Promise<string[]> {
  return [...MODELS];
}

/** Qwen-MT takes English names, with no region. */
function nameOf(tag: string): string {
  const { base, script } = describeLanguage(tag);
  return base === "zh" && script === "Hant" ? "Traditional Chinese" : describeLanguage(base).name;
}

/** A translation model behind the chat protocol: one text a request, and no system prompt. */
export function open(connection: Connection): TextEngine {
  const model = connection.model ?? MODELS[0];
  const client = lazily(() => createClient(connection));
  return {
    kind: "text",
    ...namesOf(connection, model),
    limits: { batchSize: 1, batchTokens: 4000, concurrency: 8, timeoutSeconds: 120 },
    oneByOne: true,
    metered: true,
    takes: ["glossary", "context"],
    translate: ({ texts: [content = ""], from, to, terms, domain, signal }) =>
      calling(connection.key, async () => {
        const translation_options = {
          source_lang: from ? nameOf(from) : "auto",
          target_lang: nameOf(to),
          terms: terms.length > 0 ? terms : undefined,
          domains: domain,
        };
        const body = { model, messages: [{ role: "user" as const, content }], translation_options };
        const reply = readCompletion(await (await client()).chat.completions.create(body, { signal }));
        return { answers: [reply.ending === "complete" ? reply.text : undefined], tokens: reply.tokens };
      }),
  };
}
