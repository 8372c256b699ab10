import { describeLanguage, once } from "@isoglot/model";
import { namesOf } from "../chat-engine.js";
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

/** Its hint about the subject is the only free text that it takes, so tags and regional variants are named there. */
function hintsFor(text: string, to: string, domain?: string): string | undefined {
  const hints = [
    domain,
    /<[gx]\d/.test(text) &&
      "The text holds XML tags such as <g1>…</g1> and <x2/>. Keep each exactly once, round the matching words.",
    new Intl.Locale(to).region && `Use the spelling and vocabulary of ${describeLanguage(to).name}.`,
  ];
  return hints.filter(Boolean).join("\n") || undefined;
}

/** A translation model behind the chat protocol: one text a request, and no system prompt. */
export function open(connection: Connection): TextEngine {
  const model = connection.model ?? MODELS[0];
  const client = once(() => createClient(connection));
  return {
    kind: "text",
    ...namesOf(connection, model),
    limits: { batchSize: 1, batchTokens: 4000, concurrency: 8, timeoutSeconds: 120 },
    oneByOne: true,
    metered: true,
    takes: ["glossary", "context"],
    translate: ({ texts: [content = ""], from, to, terms, domain, signal }) =>
      calling(connection, async () => {
        const translation_options = {
          source_lang: from ? nameOf(from) : "auto",
          target_lang: nameOf(to),
          terms: terms.length > 0 ? terms : undefined,
          domains: hintsFor(content, to, domain),
        };
        const body = { model, messages: [{ role: "user" as const, content }], translation_options };
        const reply = readCompletion(await (await client()).chat.completions.create(body, { signal }));
        return { answers: [reply.ending === "complete" ? reply.text : undefined], tokens: reply.tokens };
      }),
  };
}
