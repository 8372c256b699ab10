// In a large locale file nearly every key is as the lock file has it. Such keys are set aside before anything
// else is done, so that an update costs what its change does.
import { type DecodedCatalog, type Entry, openCatalog } from "@isoglot/extractors/messages";
import type { Settings } from "@isoglot/model";
import { detectFormat, localeFormatOf, type Source, statedLanguage } from "@isoglot/pipeline";
import { readIfExists } from "@isoglot/platform/files";
import { areAlikeGroups } from "./entry-paths.js";
import { digestOfValue } from "./judge-key.js";
import { type LockFiles, lockPathOf, printRecord, type StoredKeys } from "./lock-file.js";

/** A plural form stands or falls with its siblings, which differ between languages. */
const FORM = /(?:zero|one|two|few|many|other)$/;

/** What was read and found for one target. */
export interface Settled {
  /** The records of the keys that need no further look, as the lock file has them. */
  records: Map<string, string>;
  /** The keys of the groups that hold only such, which spares a look at each. */
  groups: Set<string>;
  present: Uint8Array;
  /** Whole, as they were parsed. */
  existing: DecodedCatalog;
  source: DecodedCatalog;
  /** How many keys were not extracted, since they are settled in every target. */
  unread: number;
}

/** The record of a key whose source and translation are both as they were. Such a one would be judged to stay. */
function recordOf(stored: StoredKeys, { key, value = "" }: Entry, present: Entry): string | undefined {
  const record = stored[key];
  if (typeof record !== "string" || !present.value || present.value === value || FORM.test(key))
    return undefined;
  const digests = printRecord({
    source: digestOfValue(value),
    target: digestOfValue(present.value),
    state: "translated",
  });
  return record === digests || record === `${digests} edited` ? record : undefined;
}

/** Each child's namesake in the other group. Mostly it stands at the same place. */
function partnersOf(children: readonly Entry[], others: readonly Entry[]): (Entry | undefined)[] {
  let places: Map<string, number> | undefined;
  let next = 0;
  return children.map(({ name }) => {
    if (others[next]?.name === name) return others[next++];
    places ??= new Map(others.map((other, index) => [other.name, index]));
    const place = places.get(name);
    if (place === undefined) return undefined;
    next = place + 1;
    return others[place];
  });
}

/** Sorts a source's keys into the settled and the open. */
function sortKeys(
  source: Entry,
  existing: Entry,
  stored: StoredKeys,
  open: Set<string>,
): Pick<Settled, "records" | "groups"> {
  const records = new Map<string, string>();
  const groups = new Set<string>();
  const changedGroups = new Set<string>();
  let hasRepeats = false;
  const opened: string[] = [];
  const reopen = (entry: Entry | undefined) => entry && !entry.children && opened.push(entry.key);

  /** Returns whether anything in the group is open. */
  function visit(group: Entry, present: Entry | undefined): boolean {
    const [children = [], others = []] = [group.children, present?.children];
    const partners = partnersOf(children, others);
    let isChanged = children.length !== others.length;
    let holdsChange = false;
    for (const [index, child] of children.entries()) {
      const partner = partners[index];
      const isAlike = partner !== undefined && areAlikeGroups(child, partner);
      if (child.children && visit(child, isAlike ? partner : undefined)) holdsChange = true;
      if (isAlike) continue;
      const isLeafPair =
        partner && !child.children && !partner.children && !child.sourceOnly && !group.plural;
      const record = isLeafPair ? recordOf(stored, child, partner) : undefined;
      // A key that repeats has further records. The first key stays to show that the file is no copy of its source.
      const before = records.size;
      if (record) records.set(child.key, record);
      if (record && records.size === before) hasRepeats = true;
      if (records.size > before && before > 0) continue;
      isChanged = true;
      reopen(child);
      // A new entry is put after the one that it follows,
      reopen(children[index - 1]);
    }
    // and a group's first and last entries decide its commas.
    if (isChanged) for (const edge of [children[0], children.at(-1), others[0], others.at(-1)]) reopen(edge);
    (isChanged || holdsChange ? changedGroups : groups).add(group.key);
    return isChanged || holdsChange;
  }

  visit(source, existing);
  for (const key of opened) {
    records.delete(key);
    open.add(key);
  }
  for (const key of changedGroups) groups.delete(key);
  return { records, groups: hasRepeats ? new Set() : groups };
}

export interface Narrowed {
  /** The keys that some target has to look at. */
  openKeys: string[];
  byOutput: Map<string, Settled>;
}

export interface NarrowRequest {
  source: Source;
  outputs: readonly { path: string; to: string }[];
  settings: Settings;
  locks: LockFiles;
}

/** Nothing, unless every target has settled keys. Throws where a file cannot be read. */
export async function findSettled({
  source,
  outputs,
  settings,
  locks,
}: NarrowRequest): Promise<Narrowed | undefined> {
  const format = localeFormatOf((await detectFormat(source, settings)).format.mime);
  const recorded = format && outputs.map(({ path, to }) => locks.get(lockPathOf(settings, path, to), path));
  if (!recorded?.every((record, index) => record && record.language === outputs[index]?.to) || !format)
    return undefined;
  const { catalogFormat } = await format.extractor();
  const read = (bytes: Uint8Array, from: string | undefined) =>
    openCatalog(catalogFormat, bytes, { mime: format.mime, from, isReadAgain: bytes === source.bytes });
  const catalog = read(source.bytes, statedLanguage(settings, source));
  if (catalog.bilingual) return undefined;

  const open = new Set<string>();
  const byOutput = new Map<string, Settled>();
  for (const [index, { path, to }] of outputs.entries()) {
    const present = await readIfExists(path);
    if (!present) return undefined;
    const existing = read(present, to);
    const { records, groups } = sortKeys(catalog.root, existing.root, recorded[index]?.keys ?? {}, open);
    if (records.size === 0) return undefined;
    byOutput.set(path, { records, groups, present, existing, source: catalog, unread: 0 });
  }
  for (const settled of byOutput.values())
    settled.unread = settled.records.size - [...open].filter((key) => settled.records.has(key)).length;
  return { openKeys: [...open], byOutput };
}

/** A catalog as if its settled keys were not there. Its text and the places in it stay. */
export function withoutSettled(catalog: DecodedCatalog, settled: Settled | undefined): DecodedCatalog {
  if (!settled) return catalog;
  const narrow = (group: Entry): Entry => ({
    ...group,
    children: (settled.groups.has(group.key) ? [] : group.children)
      ?.filter(({ children, key }) => children || !settled.records.has(key))
      .map((child) => (child.children ? narrow(child) : child)),
  });
  return { ...catalog, root: narrow(catalog.root) };
}
