import { groupBy, type Segment } from "@isoglot/model";
import type { Redis } from "ioredis";
import { KEYS } from "../redis/keys.js";
import type { RedisCommand } from "./records.js";

/**
 * The commands that keep a person's edits with their texts when a file is read afresh and its ids change. The second
 * of two equal texts goes to the second. An edit whose text is gone is dropped from the job, and stays in the memory.
 */
export async function moveEdits(
  redis: Redis,
  id: string,
  file: number,
  before: readonly Segment[],
  after: readonly Segment[],
): Promise<RedisCommand[]> {
  const places = groupBy(after, ({ text }) => text);
  const newIds = new Map(before.map((segment) => [segment.id, places.get(segment.text)?.shift()?.id]));
  const [removals, additions]: [RedisCommand[], RedisCommand[]] = [[], []];
  for (const [field, edit] of Object.entries(await redis.hgetall(KEYS.edits(id)))) {
    const [to, place, ...segment] = field.split("/");
    if (place !== String(file)) continue;
    removals.push(["HDEL", KEYS.edits(id), field]);
    const moved = newIds.get(segment.join("/"));
    if (moved !== undefined) additions.push(["HSET", KEYS.edits(id), `${to}/${file}/${moved}`, edit]);
  }
  return [...removals, ...additions];
}
