import { findEditFault, IsoglotError, type Segment } from "@isoglot/model";
import type { MemoryEntry, MemoryStore } from "../contract.js";
import { indexEntries } from "./buckets.js";
import { approvedKeys } from "./keys.js";
import { withSqliteMemory } from "./sqlite-store.js";
import { marksOf, withPlaces } from "./twins.js";

export interface Approval {
  segment: Pick<Segment, "text" | "context">;
  text: string;
}

export interface ApproveOptions {
  from?: string;
  to: string;
  owner?: string;
  /** The SQLite file in the data folder by default. */
  memory?: MemoryStore;
}

export function approvedEntry(
  { segment, text }: Approval,
  from: string | undefined,
  to: string,
): MemoryEntry {
  const meaning = segment.context?.meaning;
  return {
    key: approvedKeys(to)(segment.text, meaning),
    source: segment.text.trim(),
    text: text.trim(),
    from,
    to,
    meaning,
  };
}

export async function putApproved(
  store: MemoryStore,
  owner: string,
  entries: readonly MemoryEntry[],
): Promise<void> {
  await store.putApproved(owner, entries);
  await indexEntries(store, entries, owner);
}

/** Stores translations that a person wrote or accepted. From then on they outrank any model's. */
export async function approveTranslations(
  approvals: readonly Approval[],
  options: ApproveOptions,
): Promise<void> {
  const { from, to, owner = "", memory } = options;
  for (const { segment, text } of approvals) {
    const fault = findEditFault(segment.text, text);
    if (fault) throw new IsoglotError("invalid-translation", `The translation cannot be used: ${fault}.`);
  }
  const entries = approvals.map((approval) => approvedEntry(approval, from, to));
  const put = (store: MemoryStore) => putApproved(store, owner, entries);
  await (memory ? put(memory) : withSqliteMemory(put));
}

export interface Review {
  /** All of the document's, in order. */
  segments: readonly Segment[];
  /** What stands approved in the document now, by segment id. */
  approved: ReadonlyMap<string, string>;
  /** The ids whose approval has just been given, changed or taken back, in that order. */
  changed: readonly string[];
}

/** Brings the memory in step with a document that is being reviewed, so that it comes back as it was left. */
export async function recordReview(
  { segments, approved, changed }: Review,
  options: ApproveOptions,
): Promise<void> {
  const { from, to, owner = "", memory } = options;
  const keyFor = approvedKeys(to);
  const byId = new Map(segments.map((segment) => [segment.id, segment]));
  const touched = changed.flatMap((id) => byId.get(id) ?? []);
  const sources = new Set(touched.map(({ text }) => text.trim().normalize("NFC")));
  const twinsByKey = new Map<string, number[]>();
  segments.forEach(({ text, context }, index) => {
    if (!sources.has(text.trim().normalize("NFC"))) return;
    const key = keyFor(text, context?.meaning);
    const twins = twinsByKey.get(key) ?? [];
    twinsByKey.set(key, twins);
    twins.push(index);
  });
  const latest = new Map(touched.map((segment) => [keyFor(segment.text, segment.context?.meaning), segment]));

  async function update(store: MemoryStore): Promise<void> {
    const earlier = new Map(
      (await store.getApproved(owner, [...latest.keys()])).map((entry) => [entry.key, entry]),
    );
    const entries: MemoryEntry[] = [];
    const withdrawn: string[] = [];
    for (const [key, segment] of latest) {
      const indices = twinsByKey.get(key) ?? [];
      const marks = marksOf(segments, indices);
      const twins = indices.map((index, twin) => ({
        text: approved.get(segments[index]?.id ?? "")?.trim(),
        marks: marks[twin] ?? [],
      }));
      const text = approved.get(segment.id) ?? twins.findLast((twin) => twin.text)?.text;
      if (text === undefined) withdrawn.push(key);
      else
        entries.push({
          ...approvedEntry({ segment, text }, from, to),
          places: withPlaces(earlier.get(key)?.places, twins),
        });
    }
    if (entries.length > 0) await putApproved(store, owner, entries);
    if (withdrawn.length > 0) await store.removeApproved?.(owner, withdrawn);
  }
  await (memory ? update(memory) : withSqliteMemory(update));
}
