// Takes a job's text out of the translation memory.
import { messageOf, segmentsFor } from "@isoglot/model";
import type { StoredDocument } from "@isoglot/pipeline";
import { type ManagedMemory, recordReview, withSqliteMemory } from "@isoglot/translator/memory";
import { KEYS } from "../redis/keys.js";
import type { Service } from "../service.js";
import { sharedMemoryOf } from "../shared/memory.js";
import { readStoredJson } from "../storage/file-store.js";
import { readEdits } from "./edits.js";
import type { Job } from "./schema.js";
import { STORED } from "./stored-files.js";

/** Longer than any task of a deleted job goes on. */
const MARK_SECONDS = 3600;

const NOTE = `
if redis.call("EXISTS", KEYS[1]) == 1 then redis.call("APPEND", KEYS[2], ARGV[1]) end
return redis.call("EXISTS", KEYS[3])`;

function withMemory(service: Service, use: (memory: ManagedMemory) => Promise<void>): Promise<void> {
  const shared = sharedMemoryOf(service);
  return shared ? use(shared) : withSqliteMemory(use);
}

/** Notes the entries that a task has used. Those of a job that was forgotten while it ran are removed at once. */
export async function noteMemoryUse(service: Service, id: string, used: ReadonlySet<string>): Promise<void> {
  if (used.size === 0) return;
  const keys = [...used];
  try {
    const names = [KEYS.job(id), KEYS.memoryOfJob(id), KEYS.forgotten(id)];
    if (await service.redis.eval(NOTE, names.length, ...names, ` ${keys.join(" ")}`))
      await withMemory(service, (memory) => memory.forget({ keys, sources: [] }));
  } catch (error) {
    service.log.warn({ job: id, cause: messageOf(error) }, "The job's use of the memory was not noted");
  }
}

/** Removes the machine answers that a job stored or used, and what was approved in it. Approvals made elsewhere stay. */
export async function forgetJob(service: Service, { spec }: Job): Promise<void> {
  const { redis, store } = service;
  const { id, owner } = spec;
  await redis.set(KEYS.forgotten(id), 1, "EX", MARK_SECONDS);
  const keys = (await redis.get(KEYS.memoryOfJob(id)))?.trim().split(" ") ?? [];
  await withMemory(service, async (memory) => {
    const texts: string[][] = [];
    for (const file of spec.files.keys()) {
      const document = await readStoredJson<StoredDocument>(store, STORED.document(id, file));
      if (!document) continue;
      // An earlier release noted no keys, so its jobs' entries are found by their texts.
      if (keys.length === 0) texts.push(document.segments.map(({ text }) => text));
      for (const to of spec.to) {
        const changed = Object.keys(await readEdits(redis, id, { file, to }));
        const review = { segments: segmentsFor(document.segments, to), approved: new Map(), changed };
        if (changed.length > 0) await recordReview(review, { from: document.from, to, owner, memory });
      }
    }
    await memory.forget({ keys, sources: texts.flat() });
  });
  await redis.set(KEYS.scrub, 1);
}
