import { type Job, openJob } from "../job.js";
import type { Tally } from "../tally.js";
import type { Shared } from "../translator.js";
import type { Document } from "./briefing.js";

/** The job with its brief, where it has one. The study's code is loaded only for an LLM. */
export async function withBrief(
  shared: Shared,
  job: Job,
  document: Omit<Document, "whole">,
  tally: Tally,
): Promise<Job> {
  const { run, owner } = shared;
  if (run.engine.kind !== "chat" || !run.settings.brief || job.steering.isCoded) return job;
  const { brief } = await import("./briefing.js");
  const whole = document.request.whole ?? document.units.map(({ segment }) => segment);
  const briefing = await brief(shared, job, { ...document, whole }, tally);
  return briefing ? openJob(run, job.steering, owner, document.request, briefing) : job;
}
