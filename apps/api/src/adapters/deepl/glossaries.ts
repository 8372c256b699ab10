// Version 2 has glossaries of one pair of languages that never change. Version 3 sees the same ones, and can edit them.
import { IsoglotError } from "@isoglot/model";
import {
  createGlossary,
  type Dictionary,
  deleteGlossary,
  type Glossary,
  isSamePair,
  type LanguagePair,
  listGlossaries,
  readDictionaries,
  readGlossary,
  saveGlossary,
} from "@isoglot/queue/glossaries";
import type { Owner } from "@isoglot/queue/redis";
import pLimit from "p-limit";
import { z } from "zod";
import type { Routes } from "../../api.js";
import { allowEmptyBody } from "../../empty-body.js";
import { IdParams } from "../../schemas.js";
import { GivenDictionary, nestDictionaries, Pair, pairOf, readDictionary, toTsv } from "./entries.js";

const Name = z.string().min(1).max(1024);
const OnePair = GivenDictionary.extend({ name: Name }).strict();
const ManyPairs = z.strictObject({ name: Name, dictionaries: z.array(GivenDictionary).min(1) });

const about = ({ id, name, created }: Glossary) => ({ glossary_id: id, name, creation_time: created });
const aboutPair = ({ from, to, count }: Glossary["dictionaries"][number]) => ({
  source_lang: from,
  target_lang: to,
  entry_count: count,
});
const asVersion3 = (glossary: Glossary) => ({
  ...about(glossary),
  dictionaries: glossary.dictionaries.map(aboutPair),
});

function onlyOne<Item>([first, ...more]: readonly Item[]): Item {
  if (first && more.length === 0) return first;
  throw new IsoglotError("usage", "The glossary is not for one pair of languages. Use /v3/glossaries.");
}

const asVersion2 = (glossary: Glossary) => ({
  ...about(glossary),
  ready: true,
  ...aboutPair(onlyOne(glossary.dictionaries)),
});

function dictionaryFor(dictionaries: readonly Dictionary[], pair: LanguagePair): Dictionary {
  const dictionary = dictionaries.find((candidate) => isSamePair(candidate, pair));
  if (dictionary) return dictionary;
  throw new IsoglotError("not-found", `The glossary has no terms from ${pair.from} into ${pair.to}.`);
}

const without = (dictionaries: readonly Dictionary[], pair: LanguagePair) =>
  dictionaries.filter((other) => !isSamePair(other, pair));

/** Adds a dictionary, or its terms to the one for the same languages. */
function merged(dictionaries: readonly Dictionary[], more: Dictionary): Dictionary[] {
  const earlier = dictionaries.find((candidate) => isSamePair(candidate, more))?.entries ?? [];
  return [...without(dictionaries, more), { ...more, entries: [...new Map([...earlier, ...more.entries])] }];
}

export const glossaryRoutes: Routes = (api, service) => {
  allowEmptyBody(api);
  api.addHook("preValidation", async (request) => {
    request.body = nestDictionaries(request.body);
  });
  const tags = ["DeepL"];
  const one = { tags, params: IdParams };
  const termsOf = async (owner: Owner, id: string) =>
    readDictionaries(service, await readGlossary(service, owner, id));
  // One at a time, so that of two changes that a client sends at once, neither is lost.
  const inTurn = pLimit(1);
  const change = (
    owner: Owner,
    id: string,
    edit: (dictionaries: Dictionary[]) => Dictionary[],
    name?: string,
  ) =>
    inTurn(async () => {
      const glossary = await readGlossary(service, owner, id);
      const dictionaries = edit(await readDictionaries(service, glossary));
      return saveGlossary(service, owner, { ...glossary, name: name ?? glossary.name }, dictionaries);
    });

  api.post("/v2/glossaries", { schema: { tags, body: OnePair } }, async ({ owner, body }, reply) => {
    const glossary = await createGlossary(service, owner, body.name, [readDictionary(body)]);
    return reply.status(201).send(asVersion2(glossary));
  });
  api.get("/v2/glossaries", { schema: { tags } }, async ({ owner }) => {
    const all = await listGlossaries(service, owner);
    return { glossaries: all.filter(({ dictionaries }) => dictionaries.length === 1).map(asVersion2) };
  });
  api.get("/v2/glossaries/:id", { schema: one }, async ({ owner, params }) =>
    asVersion2(await readGlossary(service, owner, params.id)),
  );
  api.get("/v2/glossaries/:id/entries", { schema: one }, async ({ owner, params }, reply) =>
    reply
      .type("text/tab-separated-values; charset=utf-8")
      .send(toTsv(onlyOne(await termsOf(owner, params.id)))),
  );

  api.post("/v3/glossaries", { schema: { tags, body: ManyPairs } }, async ({ owner, body }, reply) => {
    const dictionaries = body.dictionaries.map(readDictionary).reduce(merged, []);
    return reply.status(201).send(asVersion3(await createGlossary(service, owner, body.name, dictionaries)));
  });
  api.get("/v3/glossaries", { schema: { tags } }, async ({ owner }) => ({
    glossaries: (await listGlossaries(service, owner)).map(asVersion3),
  }));
  api.get("/v3/glossaries/:id", { schema: one }, async ({ owner, params }) =>
    asVersion3(await readGlossary(service, owner, params.id)),
  );
  api.get(
    "/v3/glossaries/:id/entries",
    { schema: { ...one, querystring: Pair } },
    async ({ owner, params, query }) => {
      const dictionary = dictionaryFor(await termsOf(owner, params.id), pairOf(query));
      const languages = { source_lang: dictionary.from, target_lang: dictionary.to };
      return { dictionaries: [{ ...languages, entries: toTsv(dictionary), entries_format: "tsv" }] };
    },
  );
  api.patch(
    "/v3/glossaries/:id",
    { schema: { ...one, body: ManyPairs.partial() } },
    async ({ owner, params, body }) => {
      const more = body.dictionaries?.map(readDictionary) ?? [];
      return asVersion3(await change(owner, params.id, (present) => more.reduce(merged, present), body.name));
    },
  );
  api.put(
    "/v3/glossaries/:id/dictionaries",
    { schema: { ...one, body: GivenDictionary } },
    async ({ owner, params, body }) => {
      const dictionary = readDictionary(body);
      await change(owner, params.id, (present) => [...without(present, dictionary), dictionary]);
      return aboutPair({ ...dictionary, count: dictionary.entries.length });
    },
  );
  api.delete(
    "/v3/glossaries/:id/dictionaries",
    { schema: { ...one, querystring: Pair } },
    async ({ owner, params, query }, reply) => {
      await change(owner, params.id, (present) => without(present, dictionaryFor(present, pairOf(query))));
      return reply.status(204).send();
    },
  );

  for (const version of ["v2", "v3"]) {
    api.delete(`/${version}/glossaries/:id`, { schema: one }, async ({ owner, params }, reply) => {
      await inTurn(async () => deleteGlossary(service, owner, await readGlossary(service, owner, params.id)));
      return reply.status(204).send();
    });
  }
};
