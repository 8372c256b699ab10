import { cancelJob, deleteJob, retryJob } from "@isoglot/queue/jobs/lifecycle";
import { listJobs, readOutputs, readOwnJob } from "@isoglot/queue/jobs/records";
import { briefOf, JobBriefSchema, JobViewSchema, viewOf } from "@isoglot/queue/jobs/view";
import { z } from "zod";
import type { Routes } from "../api.js";
import { allowEmptyBody } from "../empty-body.js";
import { ERRORS, IdParams } from "../schemas.js";

const PageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(200).default(50),
  before: z.string().optional().describe("The `next` of the page before"),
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
    async ({ owner, query }) => {
      const { jobs, next } = await listJobs(redis, owner, query.limit, query.before);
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

  const actions = [
    { name: "cancel", summary: "Stop a job; what is finished can still be downloaded", act: cancelJob },
    { name: "retry", summary: "Run again what failed, was partial or was cancelled", act: retryJob },
  ];
  for (const { name, summary, act } of actions) {
    api.post(
      `/v1/jobs/:id/${name}`,
      { schema: { tags, summary, params: IdParams, response: { 200: JobBriefSchema, ...ERRORS } } },
      async ({ owner, params }) => {
        await act(service, await readOwnJob(redis, owner, params.id));
        return briefOf(await readOwnJob(redis, owner, params.id));
      },
    );
  }

  api.delete(
    "/v1/jobs/:id",
    { schema: { tags, summary: "Stop a job, and remove it and its files", params: IdParams } },
    async ({ owner, params }, reply) => {
      await deleteJob(service, (await readOwnJob(redis, owner, params.id)).spec.id);
      return reply.status(204).send();
    },
  );
};
