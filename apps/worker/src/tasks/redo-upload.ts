// A retry of a file that has a result, or that has other options now. Nothing of the earlier try is replaced until
// the new one is known to be no worse.
import { isLoss, type Translations } from "@isoglot/model";
import type { Checkpoints, ExtractedDocument, Report, StoredDocument } from "@isoglot/pipeline";
import { countReport } from "@isoglot/queue";
import {
  asProposed,
  type Failure,
  moveEdits,
  type Output,
  type RedisCommand,
  readEdits,
  STORED,
  type StoredTranslations,
  setAmendment,
} from "@isoglot/queue/jobs";
import { jobCheckpoints } from "../checkpoints.js";
import type { RunningJob } from "../running-job.js";
import { statusOf } from "../store-rendering.js";
import { fromStorage, readJobJsonIfAny } from "../task-context.js";
import { runUpload, storedTranslationsOf } from "./run-upload.js";

interface Candidate extends Omit<Output, "input"> {
  stored?: StoredTranslations;
}

const NO_BETTER: Failure = {
  code: "provider-failed",
  message: "The new try left more untranslated, so the earlier result stays.",
};

/** What a result lacks: whole pages or parts first, then the share of its segments that nobody has written. */
function lossOf({ warnings, segments }: Report, written = 0): [number, number] {
  const parts = warnings.filter((warning) => isLoss(warning) && !warning.segment).length;
  return [parts, (segments.failed - written) / Math.max(1, segments.total)];
}

/** Why a new result must not take the earlier one's place. The earlier one holds a person's edits; so will the new. */
function findFault(earlier: Output | undefined, next: Candidate, edits: Translations): Failure | undefined {
  if (!earlier?.report || next.status === "translated") return undefined;
  if (!next.report) return next.error;
  const written = Object.keys(edits).filter((id) => !next.stored?.translations[id]).length;
  const [[parts, share], [earlierParts, earlierShare]] = [
    lossOf(next.report, written),
    lossOf(earlier.report),
  ];
  const isWorse = parts > earlierParts || (parts === earlierParts && share > earlierShare);
  return isWorse || (earlier.status === "translated" && (parts > 0 || share > 0)) ? NO_BETTER : undefined;
}

/** Makes a new reading, and a replaced file, the upload's own. Gives the commands that carry a person's edits over. */
async function adoptReading(
  running: RunningJob,
  file: number,
  document?: ExtractedDocument,
): Promise<RedisCommand[]> {
  const { job, service } = running;
  const { store, redis } = service;
  const { id } = job.spec;
  const replacement = job.amended[file]?.source;
  const content = replacement && (await fromStorage(store.open(replacement)));
  if (content) {
    await fromStorage(store.write(STORED.source(id, file), content, { durable: true }));
    await fromStorage(store.remove(STORED.preview(STORED.source(id, file))));
  }
  const before = await readJobJsonIfAny<StoredDocument>(running, STORED.document(id, file));
  const commands = await moveEdits(redis, id, file, before?.segments ?? [], document?.segments ?? []);
  await fromStorage(store.remove(STORED.document(id, file)));
  if (document) await jobCheckpoints(running, id, file).save(document);
  return commands;
}

export async function redoUpload(
  current: RunningJob,
  file: number,
  earlier: ReadonlyMap<string, Output | undefined>,
): Promise<void> {
  const proposal = current.job.proposed[file];
  const running = { ...current, job: asProposed(current.job) };
  const { store, redis } = running.service;
  const { id, files } = running.job.spec;
  let reading: ExtractedDocument | undefined;
  const unsaved: Checkpoints = {
    load: async () => undefined,
    async save(document) {
      reading = document;
    },
  };
  const candidates = new Map<string, Candidate>();
  await runUpload<Candidate>(running, {
    file,
    languages: [...earlier.keys()],
    checkpoints: proposal?.rereads ? unsaved : jobCheckpoints(running, id, file),
    open: (to) => ({
      write: async (translated) => ({
        report: translated.report,
        status: statusOf(translated.report),
        stored: storedTranslationsOf(translated),
        ...(await running.storeRendering({ file, to }, translated)),
      }),
    }),
    onEnd: (to, candidate) => candidates.set(to, candidate),
  });

  const faults = new Map<string, Failure | undefined>();
  for (const [to, candidate] of candidates) {
    const edits = proposal?.rereads ? {} : await readEdits(redis, id, { file, to });
    faults.set(to, findFault(earlier.get(to), candidate, edits));
  }
  // A file has one reading and one set of options for all its languages, so with new ones they stand or fall together.
  const refusal = proposal && [...faults.values()].find(Boolean);
  running.signal.throwIfAborted();

  const commands = [setAmendment(id, "proposed", file, undefined)];
  if (proposal && !refusal) {
    if (proposal.rereads) commands.push(...(await adoptReading(running, file, reading)));
    commands.push(setAmendment(id, "amended", file, { ...proposal, source: undefined, rereads: undefined }));
  }
  const outputs: Output[] = [];
  const unused = proposal?.source ? [proposal.source] : [];
  for (const [to, { stored, ...candidate }] of candidates) {
    const [before, fault] = [earlier.get(to), faults.get(to) ?? refusal];
    const name = { file, to, input: (refusal ? current.job.spec.files : files)[file]?.name ?? "" };
    if (fault) {
      outputs.push(before ? { ...before, retryError: fault } : { ...name, status: "failed", error: fault });
      continue;
    }
    if (before?.rendering) unused.push(STORED.rendering(id, file, to, before.rendering));
    if (stored)
      await fromStorage(
        store.write(STORED.translations(id, file, to), JSON.stringify(stored), { durable: true }),
      );
    outputs.push({ ...name, ...candidate });
    commands.push(...countReport(candidate.report));
  }
  if (await running.settle(outputs, commands)) await Promise.all(unused.map((key) => store.remove(key)));
}
