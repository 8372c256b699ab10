import { findTagFault, IsoglotError, parseInline, printInline, type Segment } from "@isoglot/model";
import type { MemoryEntry, MemoryStore } from "../contract.js";
import { approvedKeys } from "./keys.js";
import { withSqliteMemory } from "./sqlite-store.js";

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

/** Says what is wrong with a person's translation. They may give up a span, as any translation may. */
export function findEditFault(source: string, text: string): string | undefined {
  if (!text.trim()) return "it is empty";
  const kept = parseInline(source).filter(
    (token) => token.kind === "text" || token.kind === "atom" || text.includes(`<g${token.id}>`),
  );
  return findTagFault(printInline(kept), text);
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
  const put = (store: MemoryStore) => store.putApproved(owner, entries);
  await (memory ? put(memory) : withSqliteMemory(put));
}
