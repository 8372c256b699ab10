import { basename } from "node:path";
import type { HistoryEntry, HistoryStore } from "@isoglot/project/history";
import { z } from "zod";
import { inBatches } from "../language/in-batches.js";
import { answersFor, type Llm, type LlmOptions, openLlm } from "../language/llm.js";
import { countLabels } from "./statistics.js";

const ENTRIES_IN_REQUEST = 40;
const EXCERPT_LENGTH = 300;
const MOST_KEYWORDS = 3;
const MOST_KNOWN_CATEGORIES = 30;

const TASK = `Each item is the start of a text, or the name of a file or folder, that someone had translated. Under its id give one broad category of subject, in one or two English words, and up to ${MOST_KEYWORDS} keywords in the item's own language. Reuse the known "categories" where they fit.`;

const Label = z.object({
  id: z.number(),
  category: z.string().refine((name) => name.trim() !== ""),
  keywords: z.array(z.string()),
});

/** Of a path, only the name leaves the machine. */
const excerptOf = ({ type, source }: HistoryEntry) =>
  (type === "text" ? source : basename(source)).slice(0, EXCERPT_LENGTH);

const tidy = (label: string) => label.replace(/\s+/g, " ").trim().slice(0, 60);

async function labelExcerpts(llm: Llm, excerpts: readonly string[], entries: readonly HistoryEntry[]) {
  const known = countLabels(entries).categories.slice(0, MOST_KNOWN_CATEGORIES);
  const { items } = await llm.ask({
    task: TASK,
    input: { categories: known.map(({ name }) => name), items: excerpts.map((text, id) => ({ id, text })) },
    shape: answersFor(excerpts.length, Label),
    maxOutputTokens: 200 + 60 * excerpts.length,
  });
  const labelOf = ({ category, keywords }: z.infer<typeof Label>) => ({
    category: tidy(category),
    keywords: [...new Set(keywords.map(tidy).filter(Boolean))].slice(0, MOST_KEYWORDS),
  });
  return new Map(items.map((item) => [excerpts[item.id], labelOf(item)]));
}

/**
 * Has the LLM give a category and keywords to the entries that lack them, and returns all entries.
 * Each answer is stored as it comes, and nothing is asked about twice.
 */
export async function labelHistory(history: HistoryStore, options: LlmOptions): Promise<HistoryEntry[]> {
  const entries = await history.list();
  const unlabelled = entries.filter(({ category }) => category === undefined);
  if (unlabelled.length === 0) return entries;
  const llm = await openLlm(options);
  // One request after another, so that each can reuse the categories of those before.
  for (const excerpts of inBatches([...new Set(unlabelled.map(excerptOf))], ENTRIES_IN_REQUEST)) {
    const labels = await labelExcerpts(llm, excerpts, entries);
    // What was cleared in the meantime must not come back.
    const stillStored = new Set((await history.list()).map(({ id }) => id));
    for (const entry of unlabelled) {
      const label = labels.get(excerptOf(entry));
      if (!label) continue;
      Object.assign(entry, label);
      if (stillStored.has(entry.id)) await history.put(entry);
    }
  }
  return entries;
}
