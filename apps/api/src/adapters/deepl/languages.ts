import { describeLanguage, listLanguages, once } from "@isoglot/model";
import { abilitiesOf } from "@isoglot/queue";
import { z } from "zod";
import type { Routes } from "../../api.js";

/** Its clients send these languages only with a region. */
const REGIONAL_TARGETS = ["en-GB", "en-US", "pt-BR", "pt-PT"];

function tagsOffered(asTarget: boolean): string[] {
  return [...new Set([...listLanguages().map(({ tag }) => tag), ...(asTarget ? REGIONAL_TARGETS : [])])];
}

/** A glossary is for a language as a whole, whatever the region. */
const glossaryLanguages = () => [...new Set(listLanguages().map(({ base }) => base))];

export const languageRoutes: Routes = (api, service) => {
  const tags = ["DeepL"];
  // With no engine yet, the lists are still given.
  const takesFormality = () =>
    abilitiesOf(service.settings).then(
      ({ instructions }) => instructions,
      () => false,
    );

  api.route({
    method: ["GET", "POST"],
    url: "/v2/languages",
    schema: { tags },
    async handler({ query, body }) {
      const isTarget = [query, body].some(
        (given) => z.object({ type: z.literal("target") }).safeParse(given).success,
      );
      const supports_formality = isTarget ? await takesFormality() : undefined;
      return tagsOffered(isTarget).map((tag) => ({
        language: tag.toUpperCase(),
        name: describeLanguage(tag).name,
        supports_formality,
      }));
    },
  });

  const pairs = once(async () => {
    const languages = glossaryLanguages();
    const supported_languages = languages.flatMap((source_lang) =>
      languages.flatMap((target_lang) => (source_lang === target_lang ? [] : { source_lang, target_lang })),
    );
    return JSON.stringify({ supported_languages });
  });
  api.get("/v2/glossary-language-pairs", { schema: { tags } }, async (_, reply) =>
    reply.type("application/json").send(await pairs()),
  );

  // Newer clients ask this instead of either.
  const querystring = z.looseObject({ resource: z.string().default("translate_text") });
  api.get("/v3/languages", { schema: { tags, querystring } }, async ({ query: { resource } }) => {
    const offered =
      resource === "glossary"
        ? glossaryLanguages()
        : resource.startsWith("translate_")
          ? tagsOffered(true)
          : [];
    const stable = { status: "stable" };
    const features = {
      formality: (await takesFormality()) ? stable : undefined,
      glossary: stable,
      tag_handling: stable,
    };
    return offered.map((tag) => ({
      lang: tag,
      name: describeLanguage(tag).name,
      ...stable,
      usable_as_source: !REGIONAL_TARGETS.includes(tag),
      usable_as_target: true,
      features,
    }));
  });
};
