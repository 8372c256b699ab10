import { mergeSettings } from "@isoglot/model";
import { sharedMemoryOf } from "@isoglot/queue";
import { approveTranslations } from "@isoglot/translator/memory";
import { Redis } from "ioredis";
import { expect, onTestFinished, test } from "vitest";
import { createCluster } from "../support/service.mjs";
import { serve, translateWith } from "../translator/setup.js";

const OLD = "Guests may use the sauna on the top floor until ten in the evening, if they bring a towel.";
const BY_HAND = "Bis zehn Uhr abends steht Ihnen die Dachsauna offen.";

test("the memory in Redis gives each owner their own near matches, and keeps a brief", async () => {
  const cluster = createCluster({});
  await cluster.redis();
  const redis = new Redis(cluster.env.REDIS_URL);
  onTestFinished(() => {
    redis.disconnect();
    return cluster.close();
  });
  const memory = sharedMemoryOf({
    redis,
    settings: mergeSettings({ service: { redis_url: cluster.env.REDIS_URL } }),
  });
  const server = await serve();
  const run = (texts, owner) =>
    translateWith({ ...server.settings, memory: true, batch_size: 2 }, texts, {}, { memory, owner });
  const earlierFor = async (hour, owner) => {
    await run([OLD.replace("ten", hour)], owner);
    return server.requests.at(-1).task.earlier?.[1][0];
  };
  await run([OLD], "ann");
  expect(await earlierFor("six", "bob")).toBeUndefined();
  expect(await earlierFor("six", "ann")).toMatchObject({ source: OLD });
  await approveTranslations([{ segment: { text: OLD }, text: BY_HAND }], { to: "de", owner: "ann", memory });
  expect(await earlierFor("nine", "ann")).toEqual({ source: OLD, translation: BY_HAND });

  const rules = ["pool", "garden", "library", "cellar"].map((place) => OLD.replace("sauna", place));
  const { brief } = await run(rules, "eve");
  expect((await run(rules.with(0, "Pets are welcome."), "eve")).brief).toEqual(brief);
  expect([brief.subject, server.studies.length]).toEqual([expect.any(String), 1]);
});
