import { readUsage } from "@isoglot/queue";
import { UsageSchema } from "@isoglot/queue/jobs";
import { KEYS } from "@isoglot/queue/redis";
import { z } from "zod";
import type { Routes } from "../api.js";
import { OwnerQuery, ownersSeenBy } from "../owners.js";
import { ERRORS } from "../schemas.js";

const Period = OwnerQuery.extend({
  from: z.iso.date().optional().describe("The first day, as 2031-04-09"),
  to: z.iso.date().optional().describe("The last day"),
  timeZone: z.string().default("UTC"),
});

const Totals = z.object({
  total: UsageSchema,
  days: z.array(UsageSchema.extend({ day: z.string() })),
  models: z.array(UsageSchema.extend({ model: z.string() })),
});

const Key = z.object({
  owner: z.string().optional().describe("The id under which the key's work is stored"),
  admin: z.boolean(),
});

export const accountRoutes: Routes = (api, service) => {
  const tags = ["account"];

  api.get(
    "/v1/key",
    { schema: { tags, summary: "Which key this is", response: { 200: Key, ...ERRORS } } },
    async ({ owner, isAdmin }) => ({ owner, admin: isAdmin }),
  );

  const summary = "What was spent, by day and by model, with failed and cancelled work";
  api.get(
    "/v1/usage",
    { schema: { tags, summary, querystring: Period, response: { 200: Totals, ...ERRORS } } },
    async (request) =>
      readUsage(service, await ownersSeenBy(service, request, KEYS.usageMonths), request.query),
  );
};
