import { randomBytes } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { IsoglotError, SETTINGS_BY_KEY, TRANSLATION_SETTINGS } from "@isoglot/model";
import { checkOrder } from "../orders.js";
import type { Service } from "../service.js";
import { readStoredJson } from "../storage/file-store.js";
import { type Amendment, FOLDER, type Job } from "./schema.js";
import { type Attachments, STORED } from "./stored-files.js";

/** What a retry does differently. `null` takes an option away. */
export interface Change {
  settings?: Record<string, unknown>;
  model?: string | null;
  glossary?: Attachments["glossary"] | null;
  /** A file in the storage that replaces the upload. */
  replacement?: { upload: NonNullable<Amendment["upload"]>; key: string };
}

export function changesAnything({ settings = {}, ...rest }: Change): boolean {
  return [...Object.values(settings), ...Object.values(rest)].some((value) => value !== undefined);
}

/** The options under which a file's result was made; with no file, those of the job as a whole. */
export function orderInForce({ spec, amended }: Pick<Job, "spec" | "amended">, file?: number): Amendment {
  const { id, settings, model, glossary, hasAttachments } = spec;
  const attachments = hasAttachments ? STORED.attachments(id) : undefined;
  return amended[file ?? FOLDER] ?? { settings, model, glossary, attachments };
}

/** The job as it would be with the changes that a retry has proposed. */
export function asProposed(job: Job): Job {
  const amended = { ...job.amended, ...job.proposed };
  const files = job.spec.files.map((upload, file) => amended[file]?.upload ?? upload);
  return { ...job, amended, spec: { ...job.spec, files } };
}

/** Options for the translator alone leave the reading of a file as it is, which spares its OCR or transcription. */
function changesReading(before: Record<string, unknown>, after: Record<string, unknown>): boolean {
  return Object.keys({ ...before, ...after }).some(
    (key) => !Object.hasOwn(TRANSLATION_SETTINGS, key) && !isDeepStrictEqual(before[key], after[key]),
  );
}

const freshKey = ({ spec }: Job) => STORED.amendment(spec.id, randomBytes(6).toString("hex"));

async function storeReplacement({ store }: Service, job: Job, from: string): Promise<string> {
  const [key, content] = [freshKey(job), await store.open(from)];
  if (!content) throw new IsoglotError("not-found", "The new file is no longer in the storage.");
  await store.write(key, content, { durable: true });
  return key;
}

/** Checks a change as any order is checked, and stores what it brings. Files with the same attachments share one copy. */
export function amender(service: Service, job: Job, change: Change): (file?: number) => Promise<Amendment> {
  const { store } = service;
  const given = Object.entries(change.settings ?? {});
  const removed = new Set(
    given.flatMap(([key, value]) => (value === null && SETTINGS_BY_KEY.has(key) ? key : [])),
  );
  const added = Object.fromEntries(given.filter(([key]) => !removed.has(key)));
  const copies = new Map<string | undefined, string>();
  const proposed = asProposed(job);

  return async (file) => {
    const before = orderInForce(proposed, file);
    const attached = before.attachments
      ? await readStoredJson<Attachments>(store, before.attachments)
      : undefined;
    const earlier = { ...before.settings, ...attached?.secrets };
    const kept = Object.fromEntries(Object.entries(earlier).filter(([key]) => !removed.has(key)));
    const { order, attachments } = await checkOrder(service.settings, {
      to: job.spec.to,
      settings: { ...kept, ...added },
      model: change.model === null ? undefined : (change.model ?? before.model),
      glossary: change.glossary === null ? undefined : (change.glossary ?? attached?.glossary),
    });
    if (attachments && !copies.has(before.attachments)) {
      const key = freshKey(job);
      await store.write(key, JSON.stringify(attachments), { durable: true });
      copies.set(before.attachments, key);
    }
    const { replacement } = change;
    const settings = { ...order.settings, ...attachments?.secrets };
    return {
      settings: order.settings,
      model: order.model,
      glossary: attachments?.glossary?.name,
      attachments: copies.get(before.attachments),
      upload: replacement?.upload ?? before.upload,
      source: replacement ? await storeReplacement(service, job, replacement.key) : before.source,
      rereads: before.rereads || replacement !== undefined || changesReading(earlier, settings),
    };
  };
}
