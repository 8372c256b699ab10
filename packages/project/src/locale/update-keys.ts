import { basename } from "node:path";
import { type DecodedCatalog, leavesOf } from "@isoglot/extractors/messages";
import {
  describeLanguage,
  IsoglotError,
  isSameLanguage,
  messageOf,
  type Slot,
  type Translations,
  type Warning,
} from "@isoglot/model";
import type { LocaleFormat } from "@isoglot/pipeline";
import { readIfExists } from "@isoglot/platform/files";
import { indexTexts, spliceBytes } from "@isoglot/renderers/splice";
import { valuesByPath } from "./entry-paths.js";
import { digestOfValue, judgeBesideReviewed, judgeKey } from "./judge-key.js";
import { asTheyAre, comparePair, type LocalePair, type PairRequest } from "./locale-pair.js";
import type { KeyRecord } from "./lock-file.js";
import { mergeEdits } from "./merge-edits.js";
import type { LocaleUpdate } from "./update.js";

function warningsOf({ plan, existing, otherLanguage }: LocalePair): Warning[] {
  const message =
    "The source has changed under a person's translation, which was kept. Edit it, delete it to have it translated, or accept it with `isoglot adopt`.";
  const warnings = plan.toReview.map((place): Warning => ({ code: "source-changed", message, place }));
  if (otherLanguage) {
    const { name } = describeLanguage(otherLanguage);
    warnings.push({
      code: "source-changed",
      message: `The output was in ${name}, so it was written afresh.`,
    });
  }
  return [...warnings, ...(existing?.warnings ?? [])];
}

/** Says where the file's own translation stays although a reviewer has given another. */
function keptOverReviewed(
  pair: LocalePair,
  existing: DecodedCatalog,
  fresh: DecodedCatalog,
  translations: Translations,
): Warning[] {
  const reviewed = new Set(
    pair.segments.flatMap(({ id, context }) =>
      translations[id]?.origin === "approved" ? [context?.key] : [],
    ),
  );
  for (const { key } of pair.plan.due.values()) reviewed.delete(key);
  const present = new Map(leavesOf(existing.root).map(({ key, value }) => [key, value]));
  const message =
    "The output has a person's translation of this key, which was kept. Delete it there to take the new one.";
  return leavesOf(fresh.root)
    .filter(({ key, value }) => reviewed.has(key) && present.has(key) && present.get(key) !== value)
    .map(({ key }) => ({ code: "text-kept", message, place: key }));
}

function failedKeys({ segments }: LocalePair, translations: Translations): Set<string | undefined> {
  return new Set(
    segments.flatMap(({ id, context }) => (Object.hasOwn(translations, id) ? [] : [context?.key])),
  );
}

/** An older translation is better than none, so a key whose new one failed is not replaced. */
function isLeftAsItWas(pair: LocalePair, path: string, failed: Set<string | undefined>): boolean {
  const due = pair.plan.due.get(path);
  return due !== undefined && !due.isNew && failed.has(due.key);
}

/** Moving entries between files of different styles could change what they mean, so the result is read again. */
function checkMerged(
  pair: LocalePair,
  merged: Uint8Array,
  fresh: Map<string, string>,
  replaced: Set<string>,
): void {
  const { existing, plan } = pair;
  const values = valuesByPath(pair.read(merged).root);
  for (const [path, { key, isNew }] of plan.due) {
    if (!fresh.has(path) || !(isNew || replaced.has(path))) continue;
    // A bilingual entry is fitted to the file's own plural rule.
    const agrees = existing?.bilingual ? values.has(path) : values.get(path) === fresh.get(path);
    if (!agrees) throw new Error(`"${key}" would not read as it should.`);
  }
}

function mergeInto(
  pair: LocalePair,
  existing: DecodedCatalog,
  fresh: DecodedCatalog,
  failed: Set<string | undefined>,
  to: string,
) {
  const replaced = new Set([...pair.plan.replaced].filter((path) => !isLeftAsItWas(pair, path, failed)));
  const isMislabelled = !existing.bilingual && existing.language && !isSameLanguage(existing.language, to);
  const edits = mergeEdits(fresh, existing, { ...pair.plan, replaced }).concat(
    (isMislabelled && existing.relabel?.(to)) || [],
  );
  const slots = edits.map((edit): Slot => ({ kind: "fixed", ...edit }));
  const layout = { kind: "splice", encoding: existing.encoding, slots } as const;
  const merged = spliceBytes(pair.present ?? new Uint8Array(), layout, indexTexts([], {}), { target: to });
  try {
    if (edits.length > 0) checkMerged(pair, merged.bytes, valuesByPath(fresh.root), replaced);
  } catch (error) {
    const cure = "It was left as it is; --no-merge writes it afresh.";
    throw new IsoglotError(
      "invalid-output",
      `The new keys do not fit the existing translation: ${messageOf(error)} ${cure}`,
    );
  }
  return merged;
}

function recordsAfter(
  pair: LocalePair,
  fresh: DecodedCatalog,
  failed: Set<string | undefined>,
): Map<string, KeyRecord> {
  const records = new Map(pair.plan.records);
  const values = valuesByPath(fresh.root);
  const worded = new Set(pair.segments.map(({ context }) => context?.key));
  for (const [path, { key, name, source }] of pair.plan.due) {
    const [value, earlier] = [values.get(path), pair.records.get(name)];
    if (isLeftAsItWas(pair, path, failed)) {
      if (earlier) records.set(name, earlier);
    } else if (value !== undefined) {
      const state = failed.has(key) ? "partial" : worded.has(key) ? "translated" : "copied";
      records.set(name, { source, target: digestOfValue(value), state });
    }
  }
  return records;
}

/** Updates a target that lies apart from its source. */
export async function updateKeys(format: LocaleFormat, request: PairRequest): Promise<LocaleUpdate> {
  const { output, to, locks } = request;
  const pair = await comparePair(format, request, request.isReviewed ? judgeBesideReviewed : judgeKey);
  const { plan, existing, present, lock } = pair;
  const dueKeys = new Set([...plan.due.values()].map(({ key }) => key));
  // A comment has no key. It can come along with a new group, so it is translated whenever a key is.
  const isDue = (key: string | undefined) =>
    !existing || (key === undefined ? dueKeys.size > 0 : dueKeys.has(key));
  const warnings = warningsOf(pair);
  let keys = plan.records;
  return {
    known: asTheyAre(pair.segments.filter(({ context }) => !isDue(context?.key))),
    warnings,
    lock,
    isStale: !existing || plan.due.size + plan.removed.size + plan.toReview.length > 0,
    awaitsReview: plan.toReview.length > 0,
    merges: existing !== undefined || present === undefined,
    extended: existing && plan.removed.size + plan.replaced.size === 0 ? present : undefined,
    async merge(rendered, translations) {
      const fresh = pair.read(rendered);
      const failed = failedKeys(pair, translations);
      keys = recordsAfter(pair, fresh, failed);
      if (!existing || !present) return rendered;
      if (!(await readIfExists(output))?.equals(present)) {
        throw new IsoglotError(
          "file-changed",
          `${basename(output)} changed while it was being translated. Run again.`,
        );
      }
      const merged = mergeInto(pair, existing, fresh, failed, to);
      warnings.push(...merged.warnings);
      if (request.isReviewed) warnings.push(...keptOverReviewed(pair, existing, fresh, translations));
      return merged.bytes;
    },
    record() {
      if (lock) locks.set(lock, output, { language: to, keys, unchanged: request.settled?.records });
    },
  };
}
