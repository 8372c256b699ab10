// What can be learnt of an order before it is placed. Both routes are dry runs: no model is called, and nothing is kept.
import { addUsage, noUsage, parsePageRanges, toIsoglotError } from "@isoglot/model";
import {
  formatOfName,
  inMemory,
  runDocument,
  type Session,
  sourceLanguageOf,
  stopsRun,
} from "@isoglot/pipeline";
import { StagePool } from "@isoglot/pipeline/stage-pool";
import { checkOrder, readStored, type Service, withOrderSession } from "@isoglot/queue";
import { STORED, UsageSchema, WarningSchema } from "@isoglot/queue/jobs";
import pLimit from "p-limit";
import { z } from "zod";
import { type Routes, signalOf } from "../api.js";
import { type Upload, withUpload } from "../receive-upload.js";
import { ERRORS, OrderFields, orderOf } from "../schemas.js";
import { orderOfForm } from "./submit.js";

/** Stands for the text of files that have not been sent yet. */
const SAMPLE = [{ id: "1", text: "This sentence stands for the text that is to come." }];

/** Someone is waiting for an estimate, so files that are not read by then are left out of it. */
const ESTIMATE_MS = 45_000;

const Estimate = z.object({
  segments: z.number().describe("Those that the memory does not hold, in all languages"),
  usage: UsageSchema,
  isCutShort: z.boolean().describe("The time ran out before every file was read"),
  uncounted: z
    .array(z.string())
    .describe("Files that are left out: sound, pictures, and what could not be read in time"),
});
export type Estimate = z.infer<typeof Estimate>;

async function estimate(
  { store }: Service,
  session: Session,
  { id, files }: Upload,
  targets: string[],
  asked: AbortSignal,
): Promise<Estimate> {
  const result: Estimate = { segments: 0, usage: noUsage(), uncounted: [], isCutShort: false };
  const signal = AbortSignal.any([asked, AbortSignal.timeout(ESTIMATE_MS)]);
  for (const [file, { name }] of files.entries()) {
    const isSlow = signal.aborted || /^(image|audio|video)\//.test(formatOfName(name)?.mime ?? "");
    const bytes = isSlow ? undefined : await readStored(store, STORED.source(id, file));
    const runs = bytes
      ? await Promise.allSettled(runDocument(session, { name, bytes }, { targets, signal, open: inMemory }))
      : [];
    asked.throwIfAborted();
    if (!runs.some(({ status }) => status === "fulfilled")) result.uncounted.push(name);
    for (const run of runs) {
      if (run.status === "fulfilled") {
        result.segments += run.value.report.segments.translated;
        addUsage(result.usage, run.value.report.usage);
      } else if (!signal.aborted && stopsRun(toIsoglotError(run.reason))) throw run.reason;
    }
  }
  return { ...result, isCutShort: signal.aborted };
}

export const rehearsalRoutes: Routes = (api, service) => {
  const tags = ["jobs"];
  const inTurn = pLimit(1);

  api.post(
    "/v1/check",
    {
      schema: {
        tags,
        summary: "Check languages, settings and a glossary before any file is sent",
        body: z.strictObject(OrderFields),
        response: { 200: z.object({ warnings: z.array(WarningSchema) }), ...ERRORS },
      },
    },
    async ({ owner, body }, reply) => {
      const checked = await checkOrder(service.settings, orderOf(body));
      const outcomes = await withOrderSession(
        service,
        { ...checked, owner, dryRun: true },
        async (session) => {
          if (session.settings.pages !== undefined) parsePageRanges(session.settings.pages);
          const translator = await session.translator();
          const request = { from: sourceLanguageOf(session.settings), signal: signalOf(reply) };
          return Promise.all(checked.order.to.map((to) => translator.translate(SAMPLE, { ...request, to })));
        },
      );
      const ignored = outcomes
        .flatMap(({ warnings }) => warnings)
        .filter(({ code }) => code === "option-ignored");
      return { warnings: [...new Map(ignored.map((warning) => [warning.message, warning])).values()] };
    },
  );

  api.post(
    "/v1/estimate",
    {
      schema: {
        tags,
        summary: "What the same form would cost as a job",
        consumes: ["multipart/form-data"],
        response: { 200: Estimate, ...ERRORS },
      },
    },
    (request, reply) =>
      withUpload(service, request, (upload) =>
        inTurn(async () => {
          const memoryMb = service.settings.service.stage_memory_mb;
          const stages = new StagePool({ size: 1, memoryMb, lowPriority: true });
          try {
            const checked = await checkOrder(service.settings, orderOfForm(upload));
            return await withOrderSession(
              service,
              { ...checked, owner: request.owner, stages, dryRun: true },
              (session) => estimate(service, session, upload, checked.order.to, signalOf(reply)),
            );
          } finally {
            stages.close();
            await service.store.remove(upload.id);
          }
        }),
      ),
  );
};
