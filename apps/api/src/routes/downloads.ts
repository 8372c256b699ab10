import type { Readable } from "node:stream";
import { IsoglotError } from "@isoglot/model";
import { formatOfMime, formatOfName } from "@isoglot/pipeline";
import type { Service } from "@isoglot/queue";
import type { OutputName } from "@isoglot/queue/jobs";
import {
  type Job,
  outputKey,
  readOutputs,
  readOwnJob,
  STORED,
  UNFINISHED,
  viewOf,
} from "@isoglot/queue/jobs";
import type { FastifyReply } from "fastify";
import { ZipFile } from "yazl";
import { z } from "zod";
import { type Routes, signalOf } from "../api.js";
import { renamed, uniqueNames } from "../file-names.js";
import { chooseOutputs, openOutput, openStored, type ReadyOutput, readyOutput } from "../outputs.js";
import { IdParams, OutputQuery } from "../schemas.js";
import { sendFile } from "../send-file.js";

const REPORT_NAME = "isoglot-report.json";

/** The extension of a result that is not in its input's format. */
const endingOf = ({ report }: ReadyOutput) => report?.output && `.${report.output}`;

export async function sendOutput(
  service: Service,
  reply: FastifyReply,
  job: Job,
  name: OutputName,
  sidecar?: string,
) {
  const output = await readyOutput(service, job, name, signalOf(reply));
  const suffix = job.spec.to.length > 1 ? `_${name.to}` : service.settings.suffix;
  const index = sidecar === undefined ? undefined : (output.sidecars?.indexOf(sidecar) ?? -1);
  if (index === -1) throw new IsoglotError("not-found", "The output has no such further file.");
  const ending = sidecar ?? endingOf(output);
  const mime = ending ? formatOfName(`_${ending}`)?.mime : output.report?.mime;
  const file = sidecar ? { mime } : { mime, size: output.size };
  const stream = await openOutput(service, job, output, index);
  reply.header("isoglot-status", output.status);
  return sendFile(reply, stream, { ...file, name: renamed(output.input, suffix, ending) });
}

function zipOf(service: Service, job: Job, outputs: readonly ReadyOutput[], report: unknown): Readable {
  const zip = new ZipFile();
  const stream = zip.outputStream as Readable;
  const fail = (error: Error) => stream.destroy(error);
  zip.on("error", fail);
  const unique = uniqueNames();
  if (report) zip.addBuffer(Buffer.from(JSON.stringify(report, null, 2)), unique(REPORT_NAME));
  for (const output of outputs) {
    const own = renamed(output.input, "", endingOf(output));
    const name = unique(job.spec.to.length > 1 ? `${output.to}/${own}` : own);
    const add = (path: string, compress: boolean, sidecar?: number) =>
      zip.addReadStreamLazy(path, { compress }, (give) => {
        openOutput(service, job, output, sidecar).then((file) => {
          if (stream.destroyed) return void file.destroy();
          stream.once("close", () => file.destroy());
          give(null, file.once("error", fail));
        }, fail);
      });
    add(name, !formatOfMime(output.report?.mime ?? "")?.binary);
    for (const [index, ending] of output.sidecars?.entries() ?? [])
      add(unique(renamed(name, "", ending)), true, index);
  }
  zip.end();
  return stream.setMaxListeners(0);
}

async function sendZip(service: Service, reply: FastifyReply, job: Job, names: readonly OutputName[]) {
  // During a retry, the earlier results stand.
  if (UNFINISHED.includes(job.status) && job.attempt === 1)
    throw new IsoglotError("conflict", `There is no result: the job is ${job.status}.`);
  const outputs = await readOutputs(service.redis, job.spec.id);
  const made = new Set(
    outputs.flatMap(({ file, to, rendering }) => (rendering ? outputKey(file ?? "", to) : [])),
  );
  const present = names.filter(({ file, to }) => made.has(outputKey(file, to)));
  const signal = signalOf(reply);
  const ready: ReadyOutput[] = [];
  // Where there is none, asking for the first says why.
  for (const name of present.length > 0 ? present : names)
    ready.push(await readyOutput(service, job, name, signal));
  // A zip that lacks something says so itself, for whoever it is passed on to.
  const isWhole = ready.length === names.length && ready.every(({ status }) => status === "translated");
  const stream = zipOf(service, job, ready, isWhole ? undefined : viewOf(job, outputs));
  reply.header("isoglot-status", isWhole ? "translated" : "partial");
  return sendFile(reply, stream, { name: `isoglot-${job.spec.id.slice(-8)}.zip`, mime: "application/zip" });
}

const ResultQuery = z.object({
  ...OutputQuery,
  sidecar: z.string().optional().describe("One of the output's `sidecars`, instead of the output"),
  zip: z.stringbool().optional().describe("A zip even of one output, with its sidecars"),
});

export const downloadRoutes: Routes = (api, service) => {
  const download = { tags: ["jobs"], params: IdParams, produces: ["application/octet-stream"] };

  api.get(
    "/v1/jobs/:id/result",
    {
      schema: { ...download, summary: "The translated file, or a zip of several", querystring: ResultQuery },
    },
    async ({ owner, params, query }, reply) => {
      const job = await readOwnJob(service.redis, owner, params.id);
      const names = chooseOutputs(job, query);
      if (names[0] && names.length === 1 && !query.zip)
        return sendOutput(service, reply, job, names[0], query.sidecar);
      return sendZip(service, reply, job, names);
    },
  );

  api.get(
    "/v1/jobs/:id/source",
    {
      schema: {
        ...download,
        summary: "A file as it was uploaded",
        querystring: z.object({ file: OutputQuery.file }),
      },
    },
    async ({ owner, params, query: { file = 0 } }, reply) => {
      const { spec } = await readOwnJob(service.redis, owner, params.id);
      const source = spec.files[file];
      if (!source) throw new IsoglotError("not-found", "The job has no such file.");
      const stream = await openStored(service, STORED.source(spec.id, file));
      return sendFile(reply, stream, { ...source, mime: formatOfName(source.name)?.mime });
    },
  );
};
