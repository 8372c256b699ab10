import { performance } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";

/** The process counts as waiting once it has been idle for half of such a spell. */
const SPELL_MS = 20;

/**
 * Does a chore while `waiting` waits for a provider. Begun at once, the chore would hold up the requests; begun
 * afterwards, it would hold up the run. Where there is no wait, it is done afterwards.
 */
export async function meanwhile<Result>(
  waiting: Promise<Result>,
  chore: () => Promise<unknown>,
): Promise<Result> {
  const ended = waiting.then(() => true);
  for (let isTime = false; !isTime; ) {
    const before = performance.eventLoopUtilization();
    const isIdle = () => performance.eventLoopUtilization(before).utilization < 0.5;
    isTime = await Promise.race([ended, sleep(SPELL_MS).then(isIdle)]);
  }
  const [result] = await Promise.all([waiting, chore()]);
  return result;
}
