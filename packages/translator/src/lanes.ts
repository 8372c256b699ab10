import { randomUUID } from "node:crypto";
import { type Assignment, prepareChatBatch, prepareTextBatch } from "./prompts/batches.js";
import type { Run } from "./run.js";
import type { Lane } from "./scheduling/scheduler.js";

/** Someone who reads along should not wait for a full batch. */
const STREAMING_TOKENS = 150;

const budgetIds = new WeakMap<object, string>();

/** `scope` tells apart the engines, owners, languages and instructions that must not share a request. */
export function openLane(
  { engine, settings, channel, budget }: Run,
  scope: string,
  assignment: Assignment,
  streaming = false,
): Lane {
  const batchSize =
    engine.kind === "text" && engine.oneByOne ? 1 : (settings.batch_size ?? engine.limits.batchSize);
  const usual = streaming && engine.kind === "chat" ? STREAMING_TOKENS : engine.limits.batchTokens;
  const batchTokens = settings.max_tokens_per_batch ?? usual;
  // A run with a budget pays for its own segments alone.
  if (budget && !budgetIds.has(budget)) budgetIds.set(budget, randomUUID());
  const { concurrency, timeoutSeconds, retries, requestsPerMinute, tokensPerMinute } = channel;
  const policy = [
    concurrency,
    timeoutSeconds,
    retries,
    requestsPerMinute,
    tokensPerMinute,
    channel.throttleWaitSeconds,
    channel.stopOnOutage,
  ];
  return {
    key: [
      scope,
      assignment.from,
      assignment.task,
      JSON.stringify(assignment.profile),
      batchSize,
      batchTokens,
      ...policy,
      budget && budgetIds.get(budget),
    ].join(),
    channel,
    batchSize,
    batchTokens,
    budget,
    prepare: (questions) =>
      engine.kind === "chat"
        ? prepareChatBatch(engine, assignment, questions)
        : prepareTextBatch(engine, assignment, questions),
  };
}
