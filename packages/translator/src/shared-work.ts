import type { Usage } from "@isoglot/model";
import { addUsage, noUsage } from "@isoglot/model";

/** One call of `translate`. */
export interface Caller {
  isWaiting: boolean;
  usage: Usage;
}

interface Work<Result> {
  callers: Caller[];
  usage: Usage;
  result: Promise<Result>;
}

/** Lets callers that need the same thing at the same time pay for it once. It goes on while any of them waits. */
export class SharedWork<Result> {
  private readonly running = new Map<string, Work<Result>>();

  async join(
    key: string,
    caller: Caller,
    start: (usage: Usage, isWanted: () => boolean) => Promise<Result>,
  ): Promise<Result> {
    let work = this.running.get(key);
    // Work that everyone has left is already being dropped.
    if (work?.callers.some(({ isWaiting }) => isWaiting)) work.callers.push(caller);
    else {
      const [callers, usage] = [[caller], noUsage()];
      work = { callers, usage, result: start(usage, () => callers.some(({ isWaiting }) => isWaiting)) };
      this.running.set(key, work);
    }
    try {
      return await work.result;
    } finally {
      if (this.running.get(key) === work) this.running.delete(key);
      if (caller === work.callers.find(({ isWaiting }) => isWaiting)) addUsage(caller.usage, work.usage);
    }
  }
}
