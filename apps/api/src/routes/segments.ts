import { groupBy } from "@isoglot/model";
import { outputKey, readOutput, readOwnJob, WarningSchema, warningsAfterEdits } from "@isoglot/queue/jobs";
import { z } from "zod";
import type { Routes } from "../api.js";
import { chooseOutput } from "../outputs.js";
import { readReview } from "../review.js";
import { ERRORS, IdParams, OutputQuery } from "../schemas.js";

const SegmentView = z.object({
  id: z.string(),
  place: z.string().optional(),
  role: z.string().optional(),
  maxLength: z.number().optional(),
  source: z.string().describe("With inline tags: <g1>…</g1> and <x2/>"),
  translation: z.string().optional(),
  origin: z.enum(["provider", "memory", "approved", "existing"]).optional(),
  edited: z.boolean().optional().describe("A person has written or approved it in this job"),
  warnings: z.array(WarningSchema.omit({ place: true, segment: true })).optional(),
});

const SegmentPage = z.object({
  file: z.number(),
  to: z.string(),
  from: z.string().optional(),
  mime: z.string().optional(),
  complete: z.boolean().describe("False while translations are still coming in"),
  rendering: z.boolean().describe("True until the latest edits are in the file, and their fit is known"),
  revision: z.number().describe("Counts the rounds of edits"),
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

export const segmentRoutes: Routes = (api, service) => {
  api.get(
    "/v1/jobs/:id/segments",
    {
      schema: {
        tags: ["jobs"],
        params: IdParams,
        summary: "An output's segments and their translations so far",
        querystring: PageQuery,
        response: { 200: SegmentPage, ...ERRORS },
      },
    },
    async ({ owner, params: { id }, query }) => {
      const job = await readOwnJob(service.redis, owner, id);
      const name = chooseOutput(job, query);
      const key = outputKey(name.file, name.to);
      // First, so that what is read after it is no older than it says.
      const output = await readOutput(service.redis, id, key);
      const { document, segments: all, stored, edits, translations } = await readReview(service, id, name);
      const standing = warningsAfterEdits(stored?.warnings ?? [], all, edits);
      const warnings = groupBy([...standing, ...(stored?.renderWarnings ?? [])], ({ segment }) => segment);
      const segments = all.slice(query.offset, query.offset + query.limit).map((segment) => ({
        id: segment.id,
        place: segment.place,
        role: segment.context?.role,
        maxLength: segment.maxLength,
        source: segment.text,
        translation: translations[segment.id]?.text,
        origin: translations[segment.id]?.origin,
        edited: Object.hasOwn(edits, segment.id) || undefined,
        warnings: warnings.get(segment.id),
      }));
      const revision = job.revisions[key] ?? 0;
      return {
        ...name,
        from: document?.from,
        mime: document?.mime,
        complete: output !== undefined,
        rendering: output?.rendering !== undefined && (output.revision ?? 0) < revision,
        revision,
        total: all.length,
        segments,
        warnings: warnings.get(undefined) ?? [],
      };
    },
  );
};
