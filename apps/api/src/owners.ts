import { IsoglotError, messageOf } from "@isoglot/model";
import { ANNOUNCE_EVERY_MS, announceOwners, bookOldHistory, ownersWith, type Service } from "@isoglot/queue";
import { readJob } from "@isoglot/queue/jobs";
import type { Owner } from "@isoglot/queue/redis";
import { readSchedule } from "@isoglot/queue/schedules";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import type { Api } from "./api.js";
import { ownerWithId, readKeys } from "./keys.js";
import { IdParams } from "./schemas.js";

export const OwnerQuery = z.object({
  owner: z
    .string()
    .regex(/^([0-9a-f]{16}|local)$/)
    .optional()
    .describe("For an administrator: the id of the key to stand in for"),
});

/** Keeps workers told which keys are in use, so that a withdrawn one's schedules stop. Returns how to stop. */
export async function keepAnnouncing(service: Service): Promise<() => void> {
  const keys = readKeys(service.settings.service);
  const owners = keys.length > 0 ? keys.map(({ owner }) => owner) : [undefined];
  let isFirst = true;
  async function announce(): Promise<void> {
    try {
      await announceOwners(service.redis, owners, isFirst);
      if (!isFirst) return;
      isFirst = false;
      for (const owner of owners) await bookOldHistory(service, owner);
    } catch (error) {
      service.log.debug({ cause: messageOf(error) }, "The keys were not announced");
    }
  }
  await announce();
  const timer = setInterval(announce, ANNOUNCE_EVERY_MS);
  return () => clearInterval(timer);
}

async function findRecord(
  service: Service,
  { routeOptions, params }: FastifyRequest,
): Promise<{ owner?: Owner } | undefined> {
  const id = IdParams.safeParse(params).data?.id ?? "";
  if (!/^[0-9a-f]+$/.test(id)) return undefined;
  if (routeOptions.url?.startsWith("/v1/schedules/")) return readSchedule(service, id);
  return routeOptions.url?.startsWith("/v1/jobs/") ? (await readJob(service.redis, id))?.spec : undefined;
}

/** An administrator acts as the owner of the job or schedule that a route names, or as the one that `owner` names. */
export function letAdminsStandIn(api: Api, service: Service): void {
  api.addHook("preValidation", async (request) => {
    const { data, success } = OwnerQuery.safeParse(request.query);
    if (!request.isAdmin) {
      if (success && (data.owner === undefined || ownerWithId(data.owner) === request.owner)) return;
      throw new IsoglotError("forbidden", "Only an administrator's key may name another owner.");
    }
    if (!success) throw new IsoglotError("usage", "An owner is a key's id, of 16 hex digits, or local.");
    const record = data.owner ? { owner: ownerWithId(data.owner) } : await findRecord(service, request);
    if (record) request.owner = record.owner;
    else request.seesAll = true;
  });
}

/** The owners whose things of one kind a request may list. */
export async function ownersSeenBy(
  { redis }: Service,
  { owner, seesAll }: FastifyRequest,
  keyOf: (owner: Owner) => string,
): Promise<Owner[]> {
  return seesAll ? ownersWith(redis, keyOf) : [owner];
}
