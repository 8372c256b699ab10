import type { Entry } from "@isoglot/extractors/messages";

/** A group's children by their paths, which are the same in every language's file. A repeated name is counted. */
export function childrenByPath(group: Entry | undefined, path: string): Map<string, Entry> {
  const children = new Map<string, Entry>();
  const repeats = new Map<string, number>();
  for (const child of group?.children ?? []) {
    const own = `${path}\0${child.name}`;
    if (children.has(own)) repeats.set(own, (repeats.get(own) ?? 0) + 1);
    children.set(children.has(own) ? `${own}\u0001${repeats.get(own)}` : own, child);
  }
  return children;
}

export function valuesByPath(
  entry: Entry,
  path = "",
  values = new Map<string, string>(),
): Map<string, string> {
  if (!entry.children) return values.set(path, entry.value ?? "");
  for (const [own, child] of childrenByPath(entry, path)) valuesByPath(child, own, values);
  return values;
}

/** Whether both are groups, and of one kind, so that their children can be matched. */
export function areAlikeGroups(first: Entry, second: Entry): boolean {
  return Boolean(first.children && second.children) && Boolean(first.list) === Boolean(second.list);
}
