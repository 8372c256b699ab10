import {
  briefOf,
  cancelJob,
  deleteJob,
  forgetJob,
  JobBriefSchema,
  JobViewSchema,
  listJobs,
  RestorationSchema,
  readOutputs,
  readOwnJob,
  restoreJob,
  viewOf,
} from "@isoglot/queue/jobs";
import { KEYS } from "@isoglot/queue/redis";
import { z } from "zod";
import type { Routes } from "../api.js";
import { allowEmptyBody } from "../empty-body.js";
import { OwnerQuery, ownersSeenBy } from "../owners.js";
import { ERRORS, IdParams } from "../schemas.js";

const PageQuery = OwnerQuery.extend({
  limit: z.coerce.number().int().min(1).max(200).default(50),
  before: z.string().optional().describe("The `next` of the page before"),
});

const DeleteQuery = z.object({
  forget: z
    .stringbool()
    .optional()
    .describe("Also take its text, and what was approved in it, out of the memory"),
});

export const jobRoutes: Routes = (api, service) => {
  const { redis } = service;
  const tags = ["jobs"];
  allowEmptyBody(api);

  const Page = z.object({ jobs: z.array(JobBriefSchema), next: z.string().optional() });
  api.get(
    "/v1/jobs",
    {
      schema: {
        tags,
        summary: "List jobs, newest first",
        querystring: PageQuery,
        response: { 200: Page, ...ERRORS },
      },
    },
    async (request) => {
      const { limit, before } = request.query;
      const { jobs, next } = await listJobs(
        redis,
        await ownersSeenBy(service, request, KEYS.jobsOf),
        limit,
        before,
      );
      return { jobs: jobs.map(briefOf), next };
    },
  );

  api.get(
    "/v1/jobs/:id",
    {
      schema: {
        tags,
        summary: "A job's status",
        params: IdParams,
        response: { 200: JobViewSchema, ...ERRORS },
      },
    },
    async ({ owner, params }) =>
      viewOf(await readOwnJob(redis, owner, params.id), await readOutputs(redis, params.id)),
  );

  api.post(
    "/v1/jobs/:id/cancel",
    {
      schema: {
        tags,
        summary: "Stop a job; what is finished can still be downloaded",
        params: IdParams,
        response: { 200: JobBriefSchema, ...ERRORS },
      },
    },
    async ({ owner, params }) => {
      await cancelJob(service, await readOwnJob(redis, owner, params.id));
      return briefOf(await readOwnJob(redis, owner, params.id));
    },
  );

  api.post(
    "/v1/jobs/:id/restore",
    {
      schema: {
        tags,
        summary: "Put back the files that a folder job replaced, in all of its tries",
        params: IdParams,
        response: { 200: RestorationSchema, ...ERRORS },
      },
    },
    async ({ owner, params }) => restoreJob(service, await readOwnJob(redis, owner, params.id)),
  );

  api.delete(
    "/v1/jobs/:id",
    {
      schema: {
        tags,
        summary: "Stop a job, and remove it and its files",
        params: IdParams,
        querystring: DeleteQuery,
      },
    },
    async ({ owner, params, query }, reply) => {
      const job = await readOwnJob(redis, owner, params.id);
      if (query.forget) await forgetJob(service, job);
      await deleteJob(service, job.spec.id);
      return reply.status(204).send();
    },
  );
};
