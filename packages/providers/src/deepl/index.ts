import { describeLanguage, IsoglotError, once, parseInline, printInline } from "@isoglot/model";
import type { DeepLClient, TranslateTextOptions } from "deepl-node";
import { namesOf } from "../chat-engine.js";
import type { Connection, TextEngine, TextRequest } from "../engine.js";
import { calling, ProviderFailure } from "../failure.js";

const MODELS = ["prefer_quality_optimized", "quality_optimized", "latency_optimized"] as const;
const TIMEOUT_SECONDS = 120;
const FORMALITIES = { formal: "prefer_more", casual: "prefer_less" } as const;
/** The regional variants that DeepL writes. Any other gets its language's usual one. */
const VARIANTS = ["de-CH", "en-GB", "en-US", "es-419", "fr-CA", "pt-BR", "pt-PT"];
const OTHER_CODES: Record<string, string> = { no: "nb", fil: "tl", ku: "kmr" };

export async function listModels(): Promise<string[]> {
  return [...MODELS];
}

function sourceCode(tag: string): string {
  const { base } = describeLanguage(tag);
  return OTHER_CODES[base] ?? base;
}

function targetCode(tag: string): string {
  const { base, script, region } = describeLanguage(tag);
  if (VARIANTS.includes(`${base}-${region}`)) return `${base}-${region}`;
  if (base === "zh") return `zh-${script.toUpperCase()}`;
  if (base === "es" && region !== "ES") return "es-419";
  return { en: "en-GB", pt: "pt-PT" }[base] ?? sourceCode(tag);
}

/** Inline tags are XML as they stand, so only the words between them need escaping. */
const toXml = (text: string) =>
  printInline(
    parseInline(text).map((token) =>
      token.kind === "text"
        ? {
            ...token,
            text: token.text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;"),
          }
        : token,
    ),
  );

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

const fromXml = (xml: string) =>
  xml
    .replace(/<x(\d+)><\/x\1>/g, "<x$1/>")
    .replace(
      /&(?:(amp|lt|gt|quot|apos)|#(\d{1,6}|x[\da-f]{1,5}));/gi,
      (whole, name?: string, code?: string) =>
        code ? String.fromCodePoint(Number(code.replace(/^x/i, "0x"))) : (ENTITIES[name ?? ""] ?? whole),
    );

async function createClient({ baseUrl, key }: Connection): Promise<DeepLClient> {
  const { DeepLClient: Client } = await import("deepl-node");
  // With no URL, the SDK tells a free key from a paid one. Retries are the caller's.
  const options = {
    serverUrl: baseUrl?.replace(/\/v2$/, ""),
    maxRetries: 0,
    minTimeout: TIMEOUT_SECONDS * 1000,
  };
  return new Client(key ?? "none", { ...options, sendPlatformInfo: false });
}

/** Each text is translated by itself, so the others of its batch are given as its context. They are not billed. */
function optionsFor({ texts, domain, formality }: TextRequest, modelType?: string): TranslateTextOptions {
  const neighbours =
    texts.length > 1
      ? texts
          .join("\n")
          .replace(/<\/?[gx]\d+\/?>/g, "")
          .slice(0, 2000)
      : undefined;
  return {
    tagHandling: "xml",
    outlineDetection: false,
    context: [domain, neighbours].filter(Boolean).join("\n") || undefined,
    formality: formality && FORMALITIES[formality],
    modelType,
  };
}

export function open(connection: Connection): TextEngine {
  const client = once(() => createClient(connection));
  const names = namesOf(connection, connection.model ?? "");
  return {
    kind: "text",
    ...names,
    model: connection.model,
    // A request holds at most 50 texts and 128 KiB.
    limits: { batchSize: 50, batchTokens: 4000, concurrency: 8, timeoutSeconds: TIMEOUT_SECONDS },
    deterministic: true,
    takes: ["context", "formality"],
    async translate(request) {
      const { texts, from, to } = request;
      try {
        const results = await calling(connection, async () =>
          (await client()).translateText(
            texts.map(toXml),
            from ? sourceCode(from) : null,
            targetCode(to),
            optionsFor(request, connection.model),
          ),
        );
        return { answers: results.map(({ text }) => fromXml(text)) };
      } catch (error) {
        if (!(error instanceof ProviderFailure) || !/(source|target)_lang/.test(error.message)) throw error;
        const pair = `${from ? `from ${describeLanguage(from).name} ` : ""}into ${describeLanguage(to).name}`;
        throw new IsoglotError("unsupported-language", `DeepL cannot translate ${pair}: ${error.message}`);
      }
    },
  };
}
