import { type Catalog, type Edit, type Entry, editGroup, moveEntry } from "@isoglot/extractors/messages";
import { lineEndOf } from "@isoglot/model";
import { areAlikeGroups, childrenByPath } from "./entry-paths.js";
import type { KeyPlan } from "./plan-keys.js";

/**
 * The edits that bring entries of the freshly rendered source into the existing target. All else there
 * keeps its bytes, and a new entry follows the one that it follows in the source.
 */
export function mergeEdits(
  rendered: Catalog,
  existing: Catalog,
  { replaced, removed }: Pick<KeyPlan, "replaced" | "removed">,
): Edit[] {
  const edits: Edit[] = [];
  const replace = (entry: Entry, present: Entry) =>
    edits.push({
      start: present.start,
      end: present.end,
      text: moveEntry(entry, rendered, existing, present, true),
    });

  function mergeGroup(group: Entry, present: Entry, path: string): void {
    const own = childrenByPath(present, path);
    const going = new Set([...own].flatMap(([childPath, child]) => (removed.has(childPath) ? child : [])));
    const first = present.children?.find((child) => !going.has(child));
    if (!first) {
      if (going.size > 0 || group.children?.length) replace(group, present);
      return;
    }
    const added = new Map<Entry | undefined, string[]>();
    let previous: Entry | undefined;
    for (const [childPath, child] of childrenByPath(group, path)) {
      const match = own.get(childPath);
      if (match && replaced.has(childPath)) replace(child, match);
      else if (match && areAlikeGroups(child, match)) mergeGroup(child, match, childPath);
      else if (!match && !child.sourceOnly) {
        const texts = added.get(previous) ?? [];
        texts.push(moveEntry(child, rendered, existing, previous ?? first, false));
        added.set(previous, texts);
      }
      previous = match ?? previous;
    }
    if (added.size === 0 && going.size === 0) return;
    for (const edit of editGroup(existing.text, present, { removed: going, added })) edits.push(edit);
  }

  const { text, root } = existing;
  if (root.children?.length) mergeGroup(rendered.root, root, "");
  else {
    // The file holds nothing but comments.
    const written = rendered.text.replace(/\r\n?|\n/g, lineEndOf(text));
    edits.push({
      start: text.length,
      end: text.length,
      text: (/[\r\n]$/.test(text) ? "" : lineEndOf(text)) + written,
    });
  }
  return edits;
}
