import { addUsage } from "@isoglot/model";
import type { HistoryStore } from "@isoglot/project/history";

/** A text that is translated as it is typed has one entry for each language: its latest words, and all its cost. */
export function draftHistory(history: HistoryStore, draft: string): HistoryStore {
  const ending = `-draft-${draft}`;
  return {
    ...history,
    async put(entry) {
      const earlier = (await history.list()).find(({ id, to }) => id.endsWith(ending) && to === entry.to);
      if (!earlier) return history.put({ ...entry, id: entry.id + ending });
      const usage = { ...earlier.usage };
      addUsage(usage, entry.usage);
      return history.put({ ...entry, id: earlier.id, time: earlier.time, usage });
    },
  };
}
