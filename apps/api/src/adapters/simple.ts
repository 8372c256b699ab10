import { IsoglotError, listLanguages } from "@isoglot/model";
import { historyOf } from "@isoglot/queue";
import { countLabels } from "@isoglot/tools/reports";
import { z } from "zod";
import { type Routes, signalOf } from "../api.js";
import { labelOwnHistory, proofreadText } from "../ask-llm.js";
import { errorHandler } from "../errors.js";
import { optionsOf } from "../routes/catalogue.js";
import { translateTexts } from "../translate-texts.js";
import {
  type Call,
  type Contents,
  MOST_INLINE_MB,
  PARTIAL,
  translateData,
  translatePath,
} from "./simple-files.js";

const DEFAULT_TARGET = "en";

const [text, flag] = [z.string().nullish(), z.boolean().nullish()];

const Body = z.object({
  text,
  data: text.describe("A path on the server, inside the roots"),
  data_base64: z.base64().nullish(),
  data_mime: text,
  data_name: text,
  lang: text,
  source_lang: text,
  model: text,
  formal: text,
  slang: flag,
  with_commentout: flag,
  force_translation: flag,
  correction: flag,
  response_format: z.enum(["path", "base64"]).nullish(),
});

async function translateString({ service, owner, order, signal }: Call, original: string): Promise<Contents> {
  const results = await translateTexts(service, owner, [original], order, signal);
  return {
    contents: results.map(({ mime, text: translated, warnings }) => ({
      mime,
      format: "raw",
      original,
      translated,
      warnings,
    })),
    error: results.some(({ status }) => status === "partial") ? PARTIAL : undefined,
  };
}

async function correctString(call: Call, original: string): Promise<Contents> {
  const { corrected, markers, reasons, from = "auto" } = await proofreadText(call, original);
  const correction = { markers, reasons, source_language: from };
  return { contents: [{ mime: "text/plain", format: "raw", original, translated: corrected, correction }] };
}

export const simpleRoutes: Routes = (api, service) => {
  api.setErrorHandler(errorHandler({ body: ({ message }) => ({ error: message }) }));
  const tags = ["simple"];
  const defaultTarget = service.settings.to?.[0] ?? DEFAULT_TARGET;

  api.post(
    "/translate",
    {
      schema: { tags, body: Body },
      bodyLimit: Math.min(MOST_INLINE_MB, service.settings.service.max_upload_mb) * 1.5 * 2 ** 20,
    },
    async ({ owner, body }, reply) => {
      const settings = {
        from: body.source_lang || undefined,
        format: (body.data_mime !== "auto" && body.data_mime) || undefined,
        style: body.formal || undefined,
        slang: body.slang ?? undefined,
        comments: body.with_commentout ?? undefined,
        force: body.force_translation ?? undefined,
      };
      const order = { to: body.lang || defaultTarget, model: body.model || undefined, settings };
      const call = { service, owner, order, signal: signalOf(reply) };
      if ([body.text, body.data, body.data_base64].filter(Boolean).length !== 1) {
        throw new IsoglotError("usage", "Send one of text, data and data_base64.");
      }
      if (body.text) return (body.correction ? correctString : translateString)(call, body.text);
      if (body.correction) throw new IsoglotError("usage", "correction works on text, not on files.");
      const inline = body.response_format === "base64";
      if (body.data) return translatePath(call, body.data, inline);
      return translateData(
        call,
        body.data_name ?? "",
        Buffer.from(body.data_base64 ?? "", "base64"),
        !inline,
      );
    },
  );

  api.get("/histories", { schema: { tags } }, async ({ owner }) =>
    (await historyOf(service, owner).list()).map((entry) => ({
      datetime: entry.time,
      model: [entry.provider, entry.model].filter(Boolean).join(":"),
      formal: entry.style,
      mime: entry.mime,
      type: entry.type === "text" ? "text" : "attachment",
      source_language: entry.from,
      target_language: entry.to,
      tags: entry.keywords,
      src: entry.source,
      dest: entry.result,
    })),
  );

  // This API has no other way to ask for labels. Without an LLM, those that are stored still count.
  api.get("/trend", { schema: { tags }, exposeHeadRoute: false }, async ({ owner }, reply) => {
    let error: string | undefined;
    const entries = await labelOwnHistory(service, owner, signalOf(reply)).catch((thrown: unknown) => {
      if (!(thrown instanceof IsoglotError && thrown.code === "no-provider")) throw thrown;
      error = thrown.message;
      return historyOf(service, owner).list();
    });
    const { categories, keywords } = countLabels(entries);
    return { categories, freqKeywords: keywords, error };
  });

  api.get("/settings", { schema: { tags } }, async () => {
    const { styles, models, defaults } = await optionsOf(service);
    return {
      formal_keys: styles,
      languages: listLanguages().map(({ tag, name }) => ({ value: tag, label: name })),
      default_formal: defaults.style ?? "",
      default_lang: defaultTarget,
      default_source_lang: defaults.from ?? "auto",
      models,
      last_model: service.settings.model ?? "",
    };
  });
};
