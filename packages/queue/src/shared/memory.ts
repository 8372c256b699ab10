import type { MemoryEntry, NearIndex, Posting } from "@isoglot/translator";
import type { ManagedMemory, MemoryStats } from "@isoglot/translator/memory";
import type { Redis } from "ioredis";
import { ownersWith } from "../owners.js";
import { KEYS } from "../redis/keys.js";
import type { Service } from "../service.js";
import { runMemoryScript } from "./memory-scripts.js";

/** Redis serves one command at a time, so none is allowed to grow large. */
const ENTRIES_PER_COMMAND = 500;
const DAY_MS = 86_400_000;

type Shared = Pick<Service, "settings" | "redis">;

function inParts<Item, Result>(items: readonly Item[], send: (part: Item[]) => Promise<Result>) {
  const count = Math.ceil(items.length / ENTRIES_PER_COMMAND);
  const partAt = (index: number) =>
    items.slice(index * ENTRIES_PER_COMMAND, (index + 1) * ENTRIES_PER_COMMAND);
  return Promise.all(Array.from({ length: count }, (_, index) => send(partAt(index))));
}

const limitOf = ({ settings }: Shared) => Math.floor(settings.service.memory_max_mb * 2 ** 20);
const approvedOf = (owner: string) => KEYS.approved(owner || undefined);
const entriesIn = (fieldsAndValues: string[]): MemoryEntry[] =>
  fieldsAndValues.flatMap((value, index) => (index % 2 ? JSON.parse(value) : []));
const isInto = (to: string | undefined, entry: MemoryEntry) =>
  !to || entry.to === to || entry.to.startsWith(`${to}-`);

/** All of a hash, a part at a time. An entry can come twice while the hash is growing. */
async function* partsOf(redis: Redis, hash: string): AsyncGenerator<MemoryEntry[]> {
  for await (const part of redis.hscanStream(hash, { count: ENTRIES_PER_COMMAND })) yield entriesIn(part);
}

function nearIndexOf(shared: Shared): NearIndex {
  const { redis } = shared;
  const indexOf = (approvedBy?: string) =>
    approvedBy === undefined ? KEYS.near : KEYS.nearApproved(approvedBy || undefined);
  return {
    async add(postings, approvedBy) {
      await inParts(postings, (part) =>
        approvedBy === undefined
          ? runMemoryScript(redis, "index", [limitOf(shared), ...part.flat()])
          : redis.hset(indexOf(approvedBy), ...part.flat()),
      );
    },
    async find(buckets, approvedBy) {
      const keys = (
        await inParts(buckets, (part) => redis.hmget(indexOf(approvedBy), ...part.map(String)))
      ).flat();
      return buckets.flatMap((bucket, index): Posting[] => (keys[index] ? [[bucket, keys[index]]] : []));
    },
    async takeBacklog(most, approvedBy) {
      const hash = approvedBy === undefined ? KEYS.memory : approvedOf(approvedBy);
      const cursor = (await redis.hget(KEYS.nearBacklog, hash)) ?? "0";
      if (cursor === "done") return [];
      const [next, found] = await redis.hscan(hash, cursor, "COUNT", most);
      await redis.hset(KEYS.nearBacklog, hash, next === "0" ? "done" : next);
      return entriesIn(found).filter(({ kind }) => !kind);
    },
    hasApproved: async (owner) => (await redis.exists(approvedOf(owner))) === 1,
  };
}

async function statsOf(redis: Redis): Promise<MemoryStats> {
  const groups = new Map<string, MemoryStats["groups"][number]>();
  let bytes = 0;
  for (const hash of [KEYS.memory, ...(await ownersWith(redis, KEYS.approved)).map(KEYS.approved)]) {
    for await (const part of partsOf(redis, hash)) {
      bytes += Buffer.byteLength(JSON.stringify(part));
      for (const { from = null, to, engine = null } of part.filter(({ kind }) => !kind)) {
        const name = JSON.stringify([to, from, engine]);
        groups.set(name, { from, to, engine, entries: (groups.get(name)?.entries ?? 0) + 1 });
      }
    }
  }
  // Approved entries are few beside the others, whose count includes their index.
  bytes = Math.max(bytes, Number(await redis.get(KEYS.memoryBytes)));
  return {
    path: "Redis",
    bytes,
    groups: [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group),
  };
}

/** The memory that machines share. On one machine there is none: the service uses the command line's. */
export function sharedMemoryOf(shared: Shared): ManagedMemory | undefined {
  const { settings, redis } = shared;
  if (!settings.service.redis_url) return undefined;
  const pairsOf = (entries: readonly MemoryEntry[]) =>
    entries.flatMap((entry) => [entry.key, JSON.stringify(entry)]);
  const read = async (hash: string, keys: readonly string[]): Promise<MemoryEntry[]> => {
    const values = await inParts(keys, (part) => redis.hmget(hash, ...part));
    return values.flat().flatMap((value) => (value ? JSON.parse(value) : []));
  };
  const remove = (hash: string, keys: readonly string[]) =>
    inParts(keys, (part) =>
      hash === KEYS.memory ? runMemoryScript(redis, "remove", part) : redis.hdel(hash, ...part),
    );

  /** Gives the number of translations among the entries that went. */
  async function removeWhere(hash: string, goes: (entry: MemoryEntry) => boolean): Promise<number> {
    let removed = 0;
    for await (const part of partsOf(redis, hash)) {
      const going = part.filter(goes);
      await remove(
        hash,
        going.map(({ key }) => key),
      );
      removed += going.filter(({ kind }) => !kind).length;
    }
    return removed;
  }

  return {
    near: nearIndexOf(shared),
    async get(keys) {
      const found = await read(KEYS.memory, keys);
      // A Redis that takes no writes can still be read.
      inParts(found, (part) =>
        runMemoryScript(
          redis,
          "touch",
          part.map(({ key }) => key),
        ),
      ).catch(() => undefined);
      return found;
    },
    async put(entries) {
      await inParts(entries, (part) => runMemoryScript(redis, "put", [limitOf(shared), ...pairsOf(part)]));
    },
    getApproved: (owner, keys) => read(approvedOf(owner), keys),
    async putApproved(owner, entries) {
      await inParts(entries, (part) => redis.hset(approvedOf(owner), ...pairsOf(part)));
    },
    async removeApproved(owner, keys) {
      await remove(approvedOf(owner), keys);
    },
    async list(to, owner = "") {
      const entries: MemoryEntry[] = [];
      for (const hash of [approvedOf(owner), KEYS.memory]) {
        for await (const part of partsOf(redis, hash))
          entries.push(...part.filter((entry) => !entry.kind && isInto(to, entry)));
      }
      return entries;
    },
    stats: () => statsOf(redis),
    async clear({ to, approved }) {
      let removed = await removeWhere(KEYS.memory, (entry) => isInto(to, entry));
      for (const owner of approved ? await ownersWith(redis, KEYS.approved) : []) {
        removed += await removeWhere(KEYS.approved(owner), (entry) => isInto(to, entry));
        if (!(await redis.exists(KEYS.approved(owner)))) await redis.unlink(KEYS.nearApproved(owner));
      }
      await redis.set(KEYS.scrub, 1);
      return removed;
    },
    async forget({ keys, sources }) {
      await remove(KEYS.memory, keys);
      const texts = new Set(sources);
      if (texts.size > 0) await removeWhere(KEYS.memory, ({ source }) => texts.has(source));
    },
  };
}

/** Removes machine answers that have expired or pass the limit, and has Redis drop removed text from its log. */
export async function tendMemory(shared: Shared): Promise<void> {
  const { redis, settings } = shared;
  const [stored, known] = await Promise.all([redis.hlen(KEYS.memory), redis.zcard(KEYS.memoryUsed)]);
  if (stored > known) {
    for await (const part of partsOf(redis, KEYS.memory))
      await inParts(part, (entries) =>
        runMemoryScript(
          redis,
          "adopt",
          entries.map(({ key }) => key),
        ),
      );
  }
  const bounds = [limitOf(shared), Math.round(settings.service.memory_ttl_days * DAY_MS)];
  for (let isMoreLeft = stored > 0; isMoreLeft; )
    isMoreLeft = Boolean(await runMemoryScript(redis, "trim", bounds));
  if ((await redis.del(KEYS.scrub)) === 0) return;
  // A hosted Redis may refuse, and one that is rewriting already is asked again next time.
  await redis.bgrewriteaof().catch(async (error: Error) => {
    if (/in progress/.test(error.message)) await redis.set(KEYS.scrub, 1);
  });
}
