// No Docker engine is needed: the files are read, and their commands are run as plain processes.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { ROOT, runCli } from "../support/cli.js";
import { clientOf, createCluster, until } from "../support/service.mjs";

const dockerfile = readFileSync(join(ROOT, "Dockerfile"), "utf8");
const compose = parse(readFileSync(join(ROOT, "docker-compose.yml"), "utf8"), { merge: true });
const { api, worker, redis } = compose.services;

test("the image runs as a user who owns its volumes", () => {
  const user = [...dockerfile.matchAll(/^USER (\S+)/gm)].at(-1)?.[1];
  expect(user).toMatch(/^(?!root$|0$)./);
  const owned = new RegExp(`install -d -o ${user} -g ${user} (.*)`).exec(dockerfile)[1].split(" ");
  for (const volume of [...api.volumes, ...worker.volumes]) expect(owned).toContain(volume.split(":")[1]);
});

test("every service has a health check and declared volumes, workers can be scaled, and Redis persists", () => {
  for (const service of [api, worker, redis]) {
    expect(service.healthcheck.test.length).toBeGreaterThan(1);
    for (const volume of service.volumes) expect(compose.volumes).toHaveProperty(volume.split(":")[0]);
  }
  expect([worker.ports, worker.container_name, redis.ports]).toEqual([undefined, undefined, undefined]);
  expect(redis.command.join(" ")).toContain("--appendonly yes");
});

test("no two services build one tag, on which they would race", () => {
  const tags = Object.entries(compose.services).flatMap(([name, { build, image }]) =>
    build ? (image ?? name) : [],
  );
  expect([tags.length, new Set(tags).size]).toEqual([2, 2]);
});

test("the compose file's commands and health checks work", async () => {
  const key = "a-key-for-the-deployment";
  const cluster = createCluster({ ISOGLOT_API_KEYS: key, ISOGLOT_PROVIDER: "pseudo" });
  onTestFinished(() => cluster.close());
  await cluster.redis();
  const workerHealth = async () =>
    (await runCli(worker.healthcheck.test.slice(2), { env: cluster.env })).code;
  expect(await workerHealth()).toBe(1);
  // Outside a container, the test keeps to loopback.
  const served = await cluster.serve(
    api.command.slice(1).map((word) => word.replace("0.0.0.0", "127.0.0.1")),
  );
  await cluster.worker(worker.command.slice(1));

  const probe = api.healthcheck.test
    .slice(2)
    .map((word) => word.replace("http://127.0.0.1:11223", served.url));
  expect(probe.join(" ")).toContain(served.url);
  expect(spawnSync(process.execPath, probe).status).toBe(0);
  await until(async () => (await workerHealth()) === 0);
  expect((await clientOf(served.url, key).translate({ "a.txt": "Hello" })).status).toBe("done");
});
