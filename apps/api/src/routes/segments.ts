import { groupBy, IsoglotError, type Segment, segmentsFor } from "@isoglot/model";
import { approveTranslations, findEditFault } from "@isoglot/pipeline/engines";
import { type OutputName, readEdits, saveEdits } from "@isoglot/queue/jobs/edits";
import { readOutput, readOwnJob } from "@isoglot/queue/jobs/records";
import { outputKey, WarningSchema } from "@isoglot/queue/jobs/schema";
import { STORED, type StoredDocument, type StoredTranslations } from "@isoglot/queue/jobs/stored-files";
import type { Service } from "@isoglot/queue/service";
import { sharedMemoryOf } from "@isoglot/queue/shared/memory";
import { readStoredJson } from "@isoglot/queue/storage/file-store";
import { z } from "zod";
import type { Routes } from "../api.js";
import { chooseOutput } from "../outputs.js";
import { ERRORS, IdParams, OutputQuery } from "../schemas.js";

const SegmentView = z.object({
  id: z.string(),
  place: z.string().optional(),
  role: z.string().optional(),
  maxLength: z.number().optional(),
  source: z.string().describe("With inline tags: <g1>…</g1> and <x2/>"),
  translation: z.string().optional(),
  origin: z.enum(["provider", "memory", "approved", "existing"]).optional(),
  warnings: z.array(WarningSchema.pick({ code: true, message: true })).optional(),
});

const SegmentPage = z.object({
  file: z.number(),
  to: z.string(),
  from: z.string().optional(),
  mime: z.string().optional(),
  complete: z.boolean().describe("False while translations are still coming in"),
  total: z.number(),
  segments: z.array(SegmentView),
  warnings: z.array(WarningSchema).describe("Those of no one segment"),
});
export type SegmentPage = z.infer<typeof SegmentPage>;

const PageQuery = z.object({
  ...OutputQuery,
  offset: z.coerce.number().int().min(0).default(0),
  limit: z.coerce.number().int().min(1).max(50_000).default(10_000),
});

const EditBody = z.strictObject({
  ...OutputQuery,
  edits: z
    .array(z.strictObject({ id: z.string(), text: z.string().max(100_000) }))
    .min(1)
    .max(10_000),
});

function readDocument({ store }: Service, id: string, { file }: OutputName) {
  return readStoredJson<StoredDocument>(store, STORED.document(id, file));
}

function checkEdit(segment: Segment | undefined, { id, text }: { id: string; text: string }): Segment {
  if (!segment) throw new IsoglotError("not-found", `There is no segment "${id}".`);
  const fault = findEditFault(segment.text, text);
  if (!fault) return segment;
  throw new IsoglotError("invalid-translation", `The edit of segment "${id}" cannot be used: ${fault}.`);
}

export const segmentRoutes: Routes = (api, service) => {
  const { redis, store } = service;
  const shared = { tags: ["jobs"], params: IdParams };

  api.get(
    "/v1/jobs/:id/segments",
    {
      schema: {
        ...shared,
        summary: "An output's segments and their translations so far",
        querystring: PageQuery,
        response: { 200: SegmentPage, ...ERRORS },
      },
    },
    async ({ owner, params: { id }, query }) => {
      const name = chooseOutput(await readOwnJob(redis, owner, id), query);
      // First, so that what is read after it is no older than it says.
      const output = await readOutput(redis, id, outputKey(name.file, name.to));
      const [document, stored, edits] = await Promise.all([
        readDocument(service, id, name),
        readStoredJson<StoredTranslations>(store, STORED.translations(id, name.file, name.to)),
        readEdits(redis, id, name),
      ]);
      const translations = { ...stored?.translations, ...edits };
      const standing =
        stored?.warnings.filter(({ segment }) => !segment || !Object.hasOwn(edits, segment)) ?? [];
      const warnings = groupBy([...standing, ...(stored?.renderWarnings ?? [])], ({ segment }) => segment);
      const all = segmentsFor(document?.segments ?? [], name.to);
      const segments = all.slice(query.offset, query.offset + query.limit).map((segment) => ({
        id: segment.id,
        place: segment.place,
        role: segment.context?.role,
        maxLength: segment.maxLength,
        source: segment.text,
        translation: translations[segment.id]?.text,
        origin: translations[segment.id]?.origin,
        warnings: warnings.get(segment.id),
      }));
      const about = { from: document?.from, mime: document?.mime, complete: output !== undefined };
      return { ...name, ...about, total: all.length, segments, warnings: warnings.get(undefined) ?? [] };
    },
  );

  api.patch(
    "/v1/jobs/:id/segments",
    {
      schema: {
        ...shared,
        summary: "Edit translations: the file is rendered again, and the edits enter the memory as approved",
        body: EditBody,
        response: { 200: z.object({ saved: z.number() }), ...ERRORS },
      },
    },
    async ({ owner, params: { id }, body }) => {
      const job = await readOwnJob(redis, owner, id);
      const name = chooseOutput(job, body);
      const document = await readDocument(service, id, name);
      if (!document) throw new IsoglotError("conflict", "The file has not been read yet.");
      const segments = new Map(
        segmentsFor(document.segments, name.to).map((segment) => [segment.id, segment]),
      );
      const approved = body.edits.map((edit) => ({
        segment: checkEdit(segments.get(edit.id), edit),
        text: edit.text,
      }));
      await saveEdits(service, id, name, body.edits);
      if (job.spec.settings.memory ?? service.settings.memory) {
        const memory = sharedMemoryOf(service);
        await approveTranslations(approved, { from: document.from, to: name.to, owner, memory });
      }
      return { saved: approved.length };
    },
  );
};
