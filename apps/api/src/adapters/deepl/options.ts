// Every parameter is honoured or refused: to pass one over would give a result other than the one that was asked for.
import { describeLanguage, IsoglotError, resolveLanguage } from "@isoglot/model";
import { type Abilities, abilitiesOf, type OrderRequest, type Service } from "@isoglot/queue";
import { isSamePair, readDictionaries, readGlossary } from "@isoglot/queue/glossaries";
import type { Owner } from "@isoglot/queue/redis";
import { z } from "zod";

const STYLES = {
  default: undefined,
  more: "formal",
  prefer_more: "formal",
  less: "casual",
  prefer_less: "casual",
};
const MOST_GLOSSARIES_AT_ONCE = 5;

/** A form has only text, and an empty field is one that was not given. */
const optional = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (value === "" || value === null ? undefined : value), schema.optional());
const Flag = optional(z.union([z.boolean(), z.literal([0, 1]), z.stringbool()]));
const Texts = z.union([z.string(), z.array(z.string())]);

/** From a list, a repeated field, or names with commas between them. */
export const listOf = (given: string | string[] = []) =>
  [given].flat().flatMap((names) => names.split(",").flatMap((name) => name.trim() || []));

const CommonOptions = z.looseObject({
  target_lang: z.string(),
  source_lang: optional(z.string()),
  context: optional(z.string()),
  formality: optional(z.enum(Object.keys(STYLES) as (keyof typeof STYLES)[])),
  glossary_id: optional(z.string()),
  glossary_ids: optional(Texts),
  custom_instructions: optional(Texts),
  enable_beta_languages: Flag.describe("No language is held back"),
  auth_key: optional(z.string()).describe("Only the header counts"),
});
type CommonOptions = z.infer<typeof CommonOptions>;

export const DocumentOptions = CommonOptions.extend({
  filename: optional(z.string()),
  output_format: optional(z.string()),
});

export const TextOptions = CommonOptions.extend({
  text: z.union([z.string(), z.array(z.string()).min(1)]),
  tag_handling: optional(z.enum(["html", "xml"])),
  tag_handling_version: optional(z.enum(["v1", "v2"])),
  ignore_tags: optional(Texts),
  non_splitting_tags: optional(Texts),
  splitting_tags: optional(Texts),
  outline_detection: Flag,
  split_sentences: optional(z.literal(["0", "1", "nonewlines", 0, 1])),
  preserve_formatting: Flag.describe("Punctuation and capitals are never corrected"),
  show_billed_characters: Flag.describe("They are always shown"),
  model_type: optional(z.enum(["quality_optimized", "prefer_quality_optimized", "latency_optimized"])),
});
export type TextOptions = z.infer<typeof TextOptions>;

export const refusal = (what: string, why = "") =>
  new IsoglotError("usage", `This service does not support ${what}${why}.`);

export const NEEDS_LLM = ", since its engine is not an LLM";

/** Refuses any parameter that the schema does not name, unless it only says "no". */
export function refuseUnknown(given: object, { shape }: z.ZodObject): void {
  const isSet = (value: unknown) => ![null, undefined, "", false, "0", "false"].includes(value as string);
  const [name] =
    Object.entries(given).find(([name, value]) => !Object.hasOwn(shape, name) && isSet(value)) ?? [];
  if (name) throw refusal(name.slice(0, 100));
}

export const baseLanguage = (code: string) => describeLanguage(resolveLanguage(code)).base;

/** The terms of the named glossaries for this pair of languages. Where two have a term, the later one counts. */
async function termsOf(service: Service, owner: Owner, options: CommonOptions): Promise<Map<string, string>> {
  const ids = [...listOf(options.glossary_id), ...listOf(options.glossary_ids)];
  if (ids.length === 0) return new Map();
  if (ids.length > MOST_GLOSSARIES_AT_ONCE)
    throw refusal(`more than ${MOST_GLOSSARIES_AT_ONCE} glossaries at once`);
  if (!options.source_lang) throw new IsoglotError("usage", "A glossary needs source_lang.");
  const pair = { from: baseLanguage(options.source_lang), to: baseLanguage(options.target_lang) };
  const entries = ids.map(async (id) => {
    const dictionaries = await readDictionaries(service, await readGlossary(service, owner, id));
    const dictionary = dictionaries.find((candidate) => isSamePair(candidate, pair));
    if (dictionary) return dictionary.entries;
    throw new IsoglotError("usage", `The glossary has no terms from ${pair.from} into ${pair.to}.`);
  });
  return new Map((await Promise.all(entries)).flat());
}

export interface DeeplOrder {
  order: OrderRequest;
  abilities: Abilities;
  /** Terms that the engine cannot be told. The caller must put them in, or refuse. */
  unsaidTerms: Map<string, string>;
}

export async function orderOf(service: Service, owner: Owner, options: CommonOptions): Promise<DeeplOrder> {
  const { target_lang: to, source_lang: from, context, formality = "default" } = options;
  const [abilities, terms] = await Promise.all([
    abilitiesOf(service.settings),
    termsOf(service, owner, options),
  ]);
  const instructions = [options.custom_instructions ?? []].flat().filter(Boolean);
  if (!abilities.instructions && instructions.length > 0) throw refusal("custom_instructions", NEEDS_LLM);
  if (!abilities.instructions && (formality === "more" || formality === "less"))
    throw refusal("formality", NEEDS_LLM);
  if (!abilities.context && context) throw refusal("context", NEEDS_LLM);
  const settings = {
    from,
    context,
    style: abilities.instructions ? STYLES[formality] : undefined,
    // The operator's own instructions still hold.
    instructions:
      instructions.length > 0
        ? [service.settings.instructions ?? [], instructions].flat().join("\n")
        : undefined,
  };
  if (terms.size === 0 || !abilities.glossary)
    return { order: { to, settings }, abilities, unsaidTerms: terms };
  const entries = [...terms].map(([term, translation]) => ({ term, translation, severity: "error" }));
  const glossary = { name: "glossary.json", base64: Buffer.from(JSON.stringify(entries)).toString("base64") };
  return { order: { to, settings, glossary }, abilities, unsaidTerms: new Map() };
}
