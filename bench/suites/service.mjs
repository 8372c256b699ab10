import { openAsBlob, readFileSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { translateBytes } from "@isoglot/library/internal";
import { startLlmServer } from "../../test/support/llm-server.mjs";
import { createCluster } from "../../test/support/service.mjs";
import { NotMeasured, ROOT } from "../measure.mjs";

const INSTANT = ["--provider", "pseudo", "--from", "en"];
const numbers = (count, first = 0) => Array.from({ length: count }, (_, index) => first + index);
const noteOf = (index) => `This is note number ${index} of the benchmark.`;
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];

async function timed(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

async function withCluster(use) {
  const cluster = createCluster({ ISOGLOT_SERVICE_MAX_REQUESTS_PER_MINUTE: "10000000" });
  try {
    return await use(cluster);
  } finally {
    await cluster.close();
  }
}

/** From the start of the upload to the moment that the job is stored as ended. */
async function timeJob(api, index) {
  const started = Date.now();
  const { body } = await api.upload({ "note.txt": noteOf(index) });
  // Asking at once would take the cores from the job that is being timed.
  await sleep(40);
  return Date.parse((await api.ended(body.id, { every: 20 })).finished) - started;
}

async function queueingRow(cluster) {
  const api = await cluster.serve(INSTANT);
  const direct = (index) =>
    translateBytes(Buffer.from(noteOf(index)), { to: "de", from: "en", provider: "pseudo" });
  const [queued, unqueued] = [[], []];
  for (const index of numbers(250)) queued.push(await timeJob(api, index));
  for (const index of numbers(250)) unqueued.push(await timed(() => direct(index)));
  const [ours, baseline] = [queued, unqueued].map((times) => quantile(times.slice(50), 0.5));
  return {
    figure: "Queueing, a small job alone (median of 200)",
    ours: `${ours} ms from upload to done`,
    baseline: `${baseline.toFixed(1)} ms through the library`,
    result: `+${(ours - baseline).toFixed(0)} ms`,
    target: "≤ 25 ms",
    met: ours - baseline <= 25,
  };
}

async function scalingRow(cluster) {
  const llm = await startLlmServer({ latency: () => 500 });
  const flags = [...llm.flags, "--from", "en", "--concurrency", "4", "--batch-size", "1"];
  await cluster.redis();
  const api = await cluster.serve([...flags, "--no-worker"]);
  const runJobs = async (indexes) => {
    const replies = await Promise.all(indexes.map((index) => api.upload({ "note.txt": noteOf(index) })));
    for (const { body } of replies) await api.ended(body.id);
  };
  const times = [];
  for (const round of [0, 1]) {
    await cluster.worker(flags);
    await runJobs(numbers(32, round * 1000));
    times.push((await timed(() => runJobs(numbers(160, round * 1000 + 100)))) / 1000);
  }
  await llm.close();
  const [one, two] = times;
  return {
    figure: "160 jobs, when each worker may have four requests of 500 ms at once",
    ours: `two workers ${two.toFixed(1)} s`,
    baseline: `one worker ${one.toFixed(1)} s`,
    result: `${(one / two).toFixed(2)}×`,
    target: "≥ 1.8×",
    met: one / two >= 1.8,
  };
}

async function statusRow(cluster) {
  const api = await cluster.serve(INSTANT);
  const poster = readFileSync(join(ROOT, "examples/poster.png"));
  const idle = await api.translate({ "first.png": poster });
  const ask = async (id, times) => {
    let job;
    times.push(await timed(async () => ({ body: job } = await api.get(`/v1/jobs/${id}`))));
    await sleep(10);
    return job.status;
  };
  const [quiet, busy] = [[], []];
  for (const _ of numbers(500)) await ask(idle.id, quiet);
  const { body } = await api.upload(Object.fromEntries(numbers(20).map((index) => [`${index}.png`, poster])));
  while (["queued", "running"].includes(await ask(body.id, busy)));
  const [ours, baseline] = [busy, quiet].map((times) => quantile(times, 0.99));
  return {
    figure: `Status calls during OCR of 20 pictures, p99 of ${busy.length}`,
    ours: `${ours.toFixed(1)} ms`,
    baseline: `${baseline.toFixed(1)} ms when idle`,
    target: "< 50 ms",
    met: ours < 50,
  };
}

async function uploadRow(cluster) {
  if (process.platform !== "linux") throw new NotMeasured("the API's peak memory is read from /proc");
  const api = await cluster.serve([...INSTANT, "--no-worker"]);
  const path = join(cluster.home, "large.bin");
  const file = await open(path, "w");
  await file.truncate(500 * 2 ** 20).finally(() => file.close());
  const megabytes = (field) =>
    new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${api.pid}/status`))[1] / 1024;
  await api.upload({ "note.txt": noteOf(0) });
  // Starts the peak afresh.
  writeFileSync(`/proc/${api.pid}/clear_refs`, "5");
  const before = megabytes("VmRSS");
  const { status } = await api.upload({ "large.bin": await openAsBlob(path) });
  if (status !== 202) throw new Error(`The upload got ${status}.`);
  const peak = megabytes("VmHWM");
  return {
    figure: "The API's memory during a 500 MB upload",
    ours: `${peak.toFixed(0)} MB at peak`,
    baseline: `${before.toFixed(0)} MB before`,
    result: `+${(peak - before).toFixed(0)} MB`,
    target: "< 100 MB",
    met: peak - before < 100,
  };
}

export default async function* () {
  for (const row of [queueingRow, scalingRow, statusRow, uploadRow]) yield await withCluster(row);
}
