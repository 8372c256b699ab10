// Glossaries that a key keeps on the service, for DeepL's clients. Redis lists them, and their terms lie in the storage.
import { randomUUID } from "node:crypto";
import { IsoglotError } from "@isoglot/model";
import { KEYS, type Owner } from "./redis/keys.js";
import type { Service } from "./service.js";
import { readStoredJson } from "./storage/file-store.js";

const MOST_GLOSSARIES = 1000;

export interface LanguagePair {
  /** Languages without a region. */
  from: string;
  to: string;
}

export interface Dictionary extends LanguagePair {
  entries: [source: string, target: string][];
}

export interface Glossary {
  version: 1;
  id: string;
  name: string;
  created: string;
  dictionaries: (LanguagePair & { count: number })[];
}

export const isSamePair = (first: LanguagePair, second: LanguagePair) =>
  first.from === second.from && first.to === second.to;

const termsKey = (id: string) => `glossaries/${id}.json`;

function parseGlossary(stored: string): Glossary {
  const glossary = JSON.parse(stored);
  if (glossary.version === 1) return glossary;
  throw new IsoglotError("newer-store", "The glossary was stored by a newer Isoglot. Upgrade to open it.");
}

/** Oldest first. */
export async function listGlossaries({ redis }: Service, owner: Owner): Promise<Glossary[]> {
  const glossaries = (await redis.hvals(KEYS.glossaries(owner))).map(parseGlossary);
  return glossaries.sort((a, b) => (a.created < b.created ? -1 : 1));
}

export async function readGlossary({ redis }: Service, owner: Owner, id: string): Promise<Glossary> {
  const stored = await redis.hget(KEYS.glossaries(owner), id);
  if (!stored) throw new IsoglotError("not-found", "There is no such glossary.");
  return parseGlossary(stored);
}

export async function readDictionaries({ store }: Service, { id }: Glossary): Promise<Dictionary[]> {
  const dictionaries = await readStoredJson<Dictionary[]>(store, termsKey(id));
  if (!dictionaries)
    throw new IsoglotError("not-found", "The glossary's terms are no longer in the storage.");
  return dictionaries;
}

export async function saveGlossary(
  { redis, store }: Service,
  owner: Owner,
  about: Omit<Glossary, "dictionaries">,
  dictionaries: readonly Dictionary[],
): Promise<Glossary> {
  const glossary = {
    ...about,
    dictionaries: dictionaries.map(({ from, to, entries }) => ({ from, to, count: entries.length })),
  };
  await store.write(termsKey(about.id), JSON.stringify(dictionaries), { durable: true });
  await redis.hset(KEYS.glossaries(owner), about.id, JSON.stringify(glossary));
  return glossary;
}

export async function createGlossary(
  service: Service,
  owner: Owner,
  name: string,
  dictionaries: readonly Dictionary[],
): Promise<Glossary> {
  if ((await service.redis.hlen(KEYS.glossaries(owner))) >= MOST_GLOSSARIES)
    throw new IsoglotError("budget-reached", `Too many glossaries: a key keeps at most ${MOST_GLOSSARIES}.`);
  await service.store.checkRoom();
  const about = { version: 1, id: randomUUID(), name, created: new Date().toISOString() } as const;
  return saveGlossary(service, owner, about, dictionaries);
}

export async function deleteGlossary(
  { redis, store }: Service,
  owner: Owner,
  { id }: Glossary,
): Promise<void> {
  await redis.hdel(KEYS.glossaries(owner), id);
  await store.remove(termsKey(id));
}
