import { buffer } from "node:stream/consumers";
import { IsoglotError, type Warning } from "@isoglot/model";
import { formatOfMime, formatOfName } from "@isoglot/pipeline";
import { readBytes } from "@isoglot/platform/files";
import type { Service } from "@isoglot/queue";
import { type CheckedOrder, checkOrder, insideRoots, type OrderRequest } from "@isoglot/queue";
import type { Job, JobSpec } from "@isoglot/queue/jobs";
import { cancelJob, readOutputs, readOwnJob, reserveJob, submitJob } from "@isoglot/queue/jobs";
import type { Owner } from "@isoglot/queue/redis";
import { decodeText } from "@isoglot/text/encoding";
import { chooseOutput, openOutput, readyOutput, waitForJob } from "../outputs.js";
import { storeSource } from "../receive-upload.js";

/** A reply is built in memory. Larger files go through /v1. */
export const MOST_INLINE_MB = 64;

export interface Content {
  mime: string;
  format: "raw" | "path" | "base64";
  original?: string;
  translated: string;
  correction?: { markers: string; reasons: string[]; source_language: string };
  warnings?: Warning[];
}

export interface Contents {
  contents: Content[];
  /** Says what fell short, where something still came out. */
  error?: string;
}

export interface Call {
  service: Service;
  owner: Owner;
  order: OrderRequest;
  signal: AbortSignal;
}

export const PARTIAL = "Some text stayed in the source language.";

/** Runs a job and waits for it. A client that hangs up cancels it. */
async function runJob(
  { service, owner, signal }: Call,
  checked: CheckedOrder,
  upload: Pick<JobSpec, "id" | "files">,
) {
  const id = await submitJob(service, { ...upload, owner, ...checked });
  const job: Job = await waitForJob(service, { id, owner }, signal).catch(async (error: unknown) => {
    if (signal.aborted) await cancelJob(service, await readOwnJob(service.redis, owner, id));
    throw error;
  });
  if (job.status === "done" || job.status === "partial") return job;
  throw new IsoglotError(job.error?.code ?? "cancelled", job.error?.message ?? "The job was cancelled.");
}

export async function translateData(
  call: Call,
  name: string,
  bytes: Buffer,
  asText: boolean,
): Promise<Contents> {
  const { service, signal } = call;
  const checked = await checkOrder(service.settings, call.order);
  const upload = { id: await reserveJob(service), files: [] };
  await storeSource(service, upload, name, [bytes]);
  const job = await runJob(call, checked, upload);
  const output = await readyOutput(service, job, chooseOutput(job, {}), signal);
  const result = await buffer(await openOutput(service, job, output));
  const { mime = "", warnings } = output.report ?? {};
  const content: Content =
    asText && !formatOfMime(mime)?.binary
      ? { mime, format: "raw", original: decodeText(bytes).text, translated: decodeText(result).text }
      : { mime, format: "base64", translated: result.toString("base64") };
  return { contents: [{ ...content, warnings }], error: job.status === "partial" ? PARTIAL : undefined };
}

export async function translatePath(call: Call, path: string, inline: boolean): Promise<Contents> {
  const { service } = call;
  const checked = await checkOrder(service.settings, { ...call.order, folder: { path } });
  const id = await reserveJob(service);
  const job = await runJob(
    call,
    { ...checked, order: { ...checked.order, listAll: true } },
    { id, files: [] },
  );
  const outputs = (await readOutputs(service.redis, id)).sort((a, b) => (a.input < b.input ? -1 : 1));
  const contents: Content[] = [];
  let size = 0;
  for (const { input, output, status, report } of outputs) {
    if (!output || !["translated", "partial", "unchanged"].includes(status)) continue;
    const about = {
      mime: report?.mime ?? formatOfName(input)?.mime ?? "application/octet-stream",
      original: input,
    };
    const bytes = inline
      ? await readBytes(await insideRoots(service.settings, output), MOST_INLINE_MB)
      : undefined;
    size += bytes?.length ?? 0;
    if (size > MOST_INLINE_MB * 2 ** 20) {
      throw new IsoglotError(
        "limit-exceeded",
        `The results pass ${MOST_INLINE_MB} MB. Ask for their paths instead.`,
      );
    }
    const translated = bytes?.toString("base64") ?? output;
    contents.push({ ...about, format: inline ? "base64" : "path", translated, warnings: report?.warnings });
  }
  const faults = outputs.flatMap(
    ({ input, status, error }) => error?.message ?? (status === "partial" ? `${input}: ${PARTIAL}` : []),
  );
  return {
    contents,
    error: job.status === "partial" ? (job.error?.message ?? faults.join("\n")) : undefined,
  };
}
