import { type Entry, leavesOf } from "@isoglot/extractors/messages";
import { areAlikeGroups, childrenByPath } from "./entry-paths.js";
import { digestOfValue, isAsWritten, type KeyFacts } from "./judge-key.js";
import type { KeyRecord, KeyRecords } from "./lock-file.js";

export interface KeyPlanRequest {
  /** The source's words in the target's shape: with its plural forms and its root key. */
  template: Entry;
  existing?: Entry;
  records: KeyRecords;
  prunes: boolean;
  wants(key: string): boolean;
  hasWords(key: string): boolean;
  /** Whether a value is the source's own, as in a target that began as a copy of the source. */
  isSourceValue(key: string, value: string): boolean;
  judge(facts: KeyFacts): KeyRecord | undefined;
}

/** A key whose value is to be written. */
export interface DueKey {
  key: string;
  /** The key, made unique for the lock file. */
  name: string;
  source: string;
  isNew: boolean;
}

export interface KeyPlan {
  /** By path. */
  due: Map<string, DueKey>;
  /** The paths of existing entries that are replaced whole, and of those that go. */
  replaced: Set<string>;
  removed: Set<string>;
  /** The records of the keys that stay. */
  records: Map<string, KeyRecord>;
  /** Keys whose source has changed under a person's translation. */
  toReview: string[];
}

const FORM = /(?:zero|one|two|few|many)$/;

/** Decides, key by key, what stays in an existing target and what is written. */
export function planKeys(request: KeyPlanRequest): KeyPlan {
  const { records, hasWords, wants } = request;
  const plan: KeyPlan = {
    due: new Map(),
    replaced: new Set(),
    removed: new Set(),
    records: new Map(),
    toReview: [],
  };
  const counts = new Map<string, number>();
  const shared: { path: string; due: DueKey; facts: Omit<KeyFacts, "looksUntranslated">; value: string }[] =
    [];

  const isOwnWork = (entry: Entry) =>
    leavesOf(entry).every(
      ({ key, value = "" }) => value === "" || isAsWritten(records.get(key), digestOfValue(value)),
    );

  function planLeaf(leaf: Entry, existing: Entry | undefined, path: string): void {
    const { key, value = "" } = leaf;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    const name = count > 1 ? `${key}~${count}` : key;
    const source = digestOfValue((leaf.source ?? "") + value);
    const due = { key, name, source, isNew: !existing };
    const record = records.get(name);
    const present = existing?.value ?? "";
    if (!existing || (present === "" && value !== "")) {
      plan.due.set(path, due);
      if (existing) plan.replaced.add(path);
    } else if (!wants(key) && record?.state !== "copied" && present !== value) {
      if (record) plan.records.set(name, record);
    } else {
      const isSame = present === value || (value.includes("{") && request.isSourceValue(key, present));
      const showsOtherSource = existing.source !== leaf.source;
      const facts = {
        source,
        target: digestOfValue(present),
        record,
        hasWords: hasWords(key),
        isSame,
        showsOtherSource,
      };
      // In a bilingual file an untranslated entry is empty, so one that equals its source is meant.
      shared.push({ path, due, facts, value: leaf.source === undefined ? present : "" });
    }
  }

  function planRemovals(wanted: Map<string, Entry>, present: Map<string, Entry>, isList: boolean): void {
    for (const [path, entry] of present) {
      if (wanted.has(path)) continue;
      const isFurtherForm = FORM.test(path) && wanted.has(path.replace(FORM, "other"));
      // A list that has grown shorter has no use for the items that were written for it.
      const goes = request.prunes ? !isFurtherForm && wants(entry.key) : isList && isOwnWork(entry);
      if (goes) plan.removed.add(path);
      else keepRecords(entry);
    }
  }

  function keepRecords(entry: Entry): void {
    for (const { key } of leavesOf(entry)) {
      const record = records.get(key);
      if (record && !plan.records.has(key)) plan.records.set(key, record);
    }
  }

  function planEntry(entry: Entry, found: Entry | undefined, path: string): void {
    if (entry.sourceOnly) return;
    let existing = found;
    if (existing && (entry.children || existing.children) && !areAlikeGroups(entry, existing)) {
      if (!isOwnWork(existing)) {
        plan.toReview.push(entry.key);
        keepRecords(existing);
        return;
      }
      plan.replaced.add(path);
      existing = undefined;
    }
    if (!entry.children) {
      planLeaf(entry, existing, path);
      return;
    }
    const [wanted, present] = [childrenByPath(entry, path), childrenByPath(existing, path)];
    for (const [own, child] of wanted) planEntry(child, present.get(own), own);
    planRemovals(wanted, present, Boolean(entry.list));
  }

  planEntry(request.template, request.existing, "");
  // One word may be the same in two languages; a phrase, or a whole file, hardly is.
  const worded = shared.filter(({ facts }) => facts.hasWords);
  const isCopy = worded.length > 1 && worded.every(({ facts }) => facts.isSame);
  for (const { path, due, facts, value } of shared) {
    const looksUntranslated = facts.isSame && value !== "" && (isCopy || /\p{L}\s+\p{L}/u.test(value));
    const record = request.judge({ ...facts, looksUntranslated });
    if (record) plan.records.set(due.name, record);
    else {
      plan.due.set(path, due);
      plan.replaced.add(path);
    }
    if (record?.state === "review") plan.toReview.push(due.key);
  }
  return plan;
}
