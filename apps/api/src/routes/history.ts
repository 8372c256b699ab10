import type { HistoryEntry } from "@isoglot/project/history";
import { historyOf } from "@isoglot/queue";
import { UsageSchema } from "@isoglot/queue/jobs";
import { countLabels } from "@isoglot/tools/reports";
import { z } from "zod";
import { type Routes, signalOf } from "../api.js";
import { labelOwnHistory } from "../ask-llm.js";
import { ERRORS } from "../schemas.js";

const Entry = z.object({
  id: z.string(),
  time: z.string(),
  type: z.enum(["text", "file", "folder"]),
  status: z.enum(["complete", "partial"]),
  mime: z.string(),
  from: z.string().optional(),
  to: z.string(),
  provider: z.string(),
  model: z.string().optional(),
  style: z.string().optional(),
  files: z.number(),
  segments: z.number(),
  usage: UsageSchema,
  source: z.string(),
  result: z.string(),
  category: z.string().optional(),
  keywords: z.array(z.string()).optional(),
}) satisfies z.ZodType<Omit<HistoryEntry, "version">>;

const Labels = z.object({
  categories: z.array(z.object({ name: z.string(), count: z.number() })),
  keywords: z.array(z.object({ keyword: z.string(), count: z.number() })),
});

export const historyRoutes: Routes = (api, service) => {
  const tags = ["history"];

  api.get(
    "/v1/history",
    {
      schema: {
        tags,
        summary: "Past runs, newest first",
        response: { 200: z.object({ history: z.array(Entry) }), ...ERRORS },
      },
    },
    async ({ owner }) => ({ history: await historyOf(service, owner).list() }),
  );

  api.post(
    "/v1/history/labels",
    {
      schema: {
        tags,
        summary: "Have the LLM label the runs that have no category, and count all labels",
        response: { 200: Labels, ...ERRORS },
      },
    },
    async ({ owner }, reply) => countLabels(await labelOwnHistory(service, owner, signalOf(reply))),
  );

  api.delete("/v1/history", { schema: { tags, summary: "Clear the history" } }, async ({ owner }, reply) => {
    await historyOf(service, owner).clear();
    return reply.status(204).send();
  });
};
