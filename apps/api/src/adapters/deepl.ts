import { describeLanguage, IsoglotError, isLoss, listLanguages } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import { submitJob } from "@isoglot/queue/jobs/lifecycle";
import { readOwnJob } from "@isoglot/queue/jobs/records";
import { type Job, UNFINISHED } from "@isoglot/queue/jobs/schema";
import { checkOrder, type OrderRequest } from "@isoglot/queue/orders";
import { KEYS, type Owner } from "@isoglot/queue/redis/keys";
import { z } from "zod";
import { type Routes, signalOf } from "../api.js";
import { errorHandler } from "../errors.js";
import { safeName } from "../file-names.js";
import { chooseOutput } from "../outputs.js";
import { withUpload } from "../receive-upload.js";
import { sendOutput } from "../routes/downloads.js";
import { IdParams } from "../schemas.js";
import { translateTexts } from "../translate-texts.js";

/** What DeepL reports for an account with no limit. */
const NO_LIMIT = 1_000_000_000_000;

const STYLES: Record<string, string> = {
  more: "formal",
  prefer_more: "formal",
  less: "casual",
  prefer_less: "casual",
};

/** Its clients send these languages only with a region. */
const REGIONAL_TARGETS = ["en-GB", "en-US", "pt-BR", "pt-PT"];

/** To ignore one of these would give a result other than the one that was asked for. */
const UNSUPPORTED = ["glossary_id", "style_id", "output_format", "ignore_tags"];

const Options = z.looseObject({
  target_lang: z.string(),
  source_lang: z.string().nullish(),
  context: z.string().nullish(),
  formality: z.string().nullish(),
});

const TextBody = Options.extend({
  text: z.union([z.string(), z.array(z.string()).min(1)]),
  tag_handling: z.enum(["html", "xml"]).nullish(),
});

const KeyBody = z.looseObject({ document_key: z.string() });

function orderOf(options: z.infer<typeof Options>, format?: string): OrderRequest {
  const unsupported = UNSUPPORTED.find((name) => options[name]);
  if (unsupported) throw new IsoglotError("usage", `This service does not support ${unsupported}.`);
  const { target_lang: to, source_lang: from, context, formality } = options;
  return {
    to,
    settings: {
      from: from || undefined,
      context: context || undefined,
      style: STYLES[formality ?? ""],
      format,
    },
  };
}

function tagsOffered(asTarget: boolean): string[] {
  return [...new Set([...listLanguages().map(({ tag }) => tag), ...(asTarget ? REGIONAL_TARGETS : [])])];
}

/** The API key decides who may see a job; this key only has to be the one that was handed out. */
const documentKey = (id: string, owner: Owner) => sha256(`${id}:${owner}`).toUpperCase();

/** The protocol has no word for a partial result, and to call one done would hide the loss. */
function statusOf({ status, error, spec }: Job) {
  if (status === "queued" || status === "done") return { status };
  if (status === "running") return { status: "translating" };
  const partial = `Some text stayed in the source language. /v1/jobs/${spec.id} says which, and has the file.`;
  return {
    status: "error",
    error_message: status === "partial" ? partial : (error?.message ?? "Cancelled."),
  };
}

export const deeplRoutes: Routes = (api, service) => {
  const statuses = { unauthorized: 403, "provider-credit": 456, "unsupported-format": 400 };
  api.setErrorHandler(errorHandler({ body: ({ message }) => ({ message }), statuses }));
  const tags = ["DeepL v2"];

  async function readDocument(owner: Owner, id: string, key: string): Promise<Job> {
    if (key !== documentKey(id, owner)) throw new IsoglotError("not-found", "There is no such document.");
    return readOwnJob(service.redis, owner, id);
  }

  api.post("/v2/translate", { schema: { tags, body: TextBody } }, async ({ owner, body }, reply) => {
    const texts = [body.text].flat();
    // XML may come as a fragment, which needs a root to be parsed.
    const isXml = body.tag_handling === "xml";
    const isFragment = (text: string) => isXml && !/^\s*<(\?xml|!DOCTYPE)/.test(text);
    const sent = texts.map((text) => (isFragment(text) ? `<_>${text}</_>` : text));
    const order = orderOf(body, body.tag_handling ?? undefined);
    const results = await translateTexts(service, owner, sent, order, signalOf(reply));
    const loss = results.flatMap(({ warnings }) => warnings).find(isLoss);
    if (loss) throw new IsoglotError("provider-failed", `Some text was not translated: ${loss.message}`);
    const translations = results.map(({ from, text }, index) => ({
      detected_source_language: (from ? describeLanguage(from).base : "und").toUpperCase(),
      text: isFragment(texts[index] ?? "") ? text.replace(/^<_[^>]*>|<\/_>$/g, "") : text,
      billed_characters: [...(texts[index] ?? "")].length,
    }));
    return { translations };
  });

  api.post("/v2/document", { schema: { tags, consumes: ["multipart/form-data"] } }, (request) =>
    withUpload(service, request, async ({ id, files: [file, ...more], fields }) => {
      const options = Options.safeParse(
        Object.fromEntries([...fields].map(([name, [value]]) => [name, value])),
      );
      if (!options.success || !file || more.length > 0)
        throw new IsoglotError("usage", "Send one file, and target_lang.");
      const name = fields.get("filename")?.[0];
      const files = [{ ...file, name: name ? safeName(name) : file.name }];
      const checked = await checkOrder(service.settings, orderOf(options.data));
      await submitJob(service, { id, owner: request.owner, files, ...checked });
      return { document_id: id, document_key: documentKey(id, request.owner) };
    }),
  );

  const keyed = { schema: { tags, params: IdParams, body: KeyBody } };
  api.post("/v2/document/:id", keyed, async ({ owner, params: { id }, body }) => ({
    document_id: id,
    ...statusOf(await readDocument(owner, id, body.document_key)),
  }));

  api.post("/v2/document/:id/result", keyed, async ({ owner, params, body }, reply) => {
    const job = await readDocument(owner, params.id, body.document_key);
    if (UNFINISHED.includes(job.status)) throw new IsoglotError("unavailable", "The document is not ready.");
    if (job.status !== "done") throw new IsoglotError("conflict", statusOf(job).error_message ?? "");
    return sendOutput(service, reply, job, chooseOutput(job, {}));
  });

  api.route({
    method: ["GET", "POST"],
    url: "/v2/languages",
    schema: { tags },
    async handler({ query, body }) {
      const isTarget = [query, body].some(
        (given) => z.object({ type: z.literal("target") }).safeParse(given).success,
      );
      return tagsOffered(isTarget).map((tag) => ({
        language: tag.toUpperCase(),
        name: describeLanguage(tag).name,
        supports_formality: isTarget ? true : undefined,
      }));
    },
  });

  // Newer clients ask this instead. It is also how they list glossary languages, of which there are none.
  const querystring = z.looseObject({ resource: z.string().default("translate_text") });
  api.get("/v3/languages", { schema: { tags, querystring } }, async ({ query }) =>
    (query.resource.startsWith("translate_") ? tagsOffered(true) : []).map((tag) => ({
      lang: tag,
      name: describeLanguage(tag).name,
      status: "stable",
      usable_as_source: !REGIONAL_TARGETS.includes(tag),
      usable_as_target: true,
      features: { formality: { status: "stable" } },
    })),
  );

  api.route({
    method: ["GET", "POST"],
    url: "/v2/usage",
    schema: { tags },
    handler: async ({ owner }) => ({
      character_count: Number(await service.redis.get(KEYS.characters(owner))),
      character_limit: NO_LIMIT,
    }),
  });
};
