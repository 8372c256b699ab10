import { describeLanguage, IsoglotError, isLoss } from "@isoglot/model";
import { detectLanguage } from "@isoglot/text/language";
import { type Routes, signalOf } from "../../api.js";
import { type Framed, translateTexts } from "../../translate-texts.js";
import { frameHtml, framePlain, frameXml, type Markup } from "./markup.js";
import {
  type DeeplOrder,
  listOf,
  NEEDS_LLM,
  orderOf,
  refusal,
  refuseUnknown,
  TextOptions,
} from "./options.js";

/** Clients take nothing but a real code, even for a text of digits alone. */
const LIKELIEST_SOURCE = "en";

/** The format in which the texts are read, and how they are brought into it. */
function framingOf(
  options: TextOptions,
  { unsaidTerms: terms }: DeeplOrder,
): { format?: string; frame?(text: string): Framed } {
  const { tag_handling: format, outline_detection: findsOutline = true } = options;
  const splitting = options.split_sentences?.toString();
  const markup: Markup = {
    ignored: listOf(options.ignore_tags),
    joining: listOf(options.non_splitting_tags),
    splitting: listOf(options.splitting_tags),
    joinsOthers: !findsOutline,
    keepsLines: splitting !== "nonewlines",
    terms,
  };
  if (format === "xml") return { format, frame: (text) => frameXml(text, markup) };
  if (format === "html") {
    if (terms.size > 0) throw refusal("a glossary for HTML", NEEDS_LLM);
    if (!findsOutline) throw refusal("outline_detection=0 for HTML");
    return { format, frame: (text) => frameHtml(text, markup) };
  }
  const tagOption = (["ignore_tags", "non_splitting_tags", "splitting_tags"] as const).find(
    (name) => listOf(options[name]).length > 0,
  );
  if (tagOption) throw new IsoglotError("usage", `${tagOption} needs tag_handling.`);
  if (splitting === undefined && terms.size === 0) return {};
  return { format: "xml", frame: (text) => framePlain(text, markup, (splitting ?? "1") === "1") };
}

export const textRoutes: Routes = (api, service) => {
  // A parameter may also come in the query, where `owner` is the service's own.
  api.addHook("preValidation", async (request) => {
    const { owner: _, ...query } = request.query as Record<string, unknown>;
    if (typeof request.body !== "string") request.body = { ...query, ...(request.body as object) };
  });

  api.post(
    "/v2/translate",
    { schema: { tags: ["DeepL"], body: TextOptions } },
    async ({ owner, body }, reply) => {
      refuseUnknown(body, TextOptions);
      const texts = [body.text].flat();
      const checked = await orderOf(service, owner, body);
      const { order, abilities } = checked;
      if (body.model_type === "quality_optimized" && !abilities.instructions)
        throw refusal("model_type=quality_optimized", NEEDS_LLM);
      const { format, frame } = framingOf(body, checked);
      const request = { ...order, settings: { ...order.settings, format }, frame, stopOnOutage: true };
      const results = await translateTexts(service, owner, texts, request, signalOf(reply));
      const loss = results.flatMap(({ warnings }) => warnings).find(isLoss);
      if (loss) {
        const code = loss.code === "budget-reached" ? loss.code : "invalid-translation";
        throw new IsoglotError(code, `Some text was not translated: ${loss.message}`);
      }

      // A text that is too short to tell is most likely in the language of the others.
      const known = results.find(({ from }) => from)?.from;
      const usual = known ?? (await detectLanguage(texts.join("\n")))?.language ?? LIKELIEST_SOURCE;
      const translations = results.map(({ from = usual, text }, index) => ({
        detected_source_language: describeLanguage(from).base.toUpperCase(),
        text,
        billed_characters: [...(texts[index] ?? "")].length,
        model_type_used:
          body.model_type && (abilities.instructions ? "quality_optimized" : "latency_optimized"),
        tag_handling_version: body.tag_handling_version,
      }));
      return { translations };
    },
  );
};
