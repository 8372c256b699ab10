// Finds how texts much like a segment were translated, so that a small edit does not cost their wording.
import { findTagFault, isSameLanguage, stripTags } from "@isoglot/model";
import { protect, splitSentences } from "@isoglot/text";
import type { MemoryEntry, NearIndex } from "../contract.js";
import type { TermRule } from "../glossary/rules.js";
import type { Job, Unit } from "../job.js";
import { likenessOf, plainWords } from "../likeness.js";
import type { NearMatch } from "../scheduling/question.js";
import type { Shared } from "../translator.js";
import { approvedShelf, bucketsOf, indexEntries, postingsOf, unsortedShelf } from "./buckets.js";
import { approvedKeys, keyInLanguage, segmentKey } from "./keys.js";
import { isSound } from "./recall.js";

/** The share of words that a near match has in common with its segment, at least. */
const LEAST_LIKENESS = 0.6;
/** A model's own wording is worth its tokens only in a text of this many words. A person's always is. */
const LEAST_MODEL_WORDS = 8;
/** Entries from before the index that one run adds to it, of each kind. More would be felt. */
const BACKLOG_A_RUN = 1000;

const caughtUp = new WeakMap<Shared, Promise<void>>();

async function catchUp(near: NearIndex, owner: string): Promise<void> {
  for (const approvedBy of [owner, undefined])
    await indexEntries({ near }, await near.takeBacklog(BACKLOG_A_RUN, approvedBy), approvedBy);
}

interface Probe {
  unit: Unit;
  text: string;
  words: string[];
  best?: MemoryEntry;
}

interface Search {
  shelf: string;
  approvedBy?: string;
  fetch(keys: string[]): Promise<Map<string, MemoryEntry>>;
  accepts(entry: MemoryEntry, probe: Probe): boolean;
}

/** Gives each probe that has no match yet the closest on one shelf. */
async function search(
  near: NearIndex,
  all: Probe[],
  { shelf, approvedBy, fetch, accepts }: Search,
): Promise<void> {
  const probes = all.filter(({ best }) => !best);
  const buckets = probes.map(({ words }) => bucketsOf(words, shelf));
  const postings = new Map(await near.find(buckets.flat(), approvedBy));
  if (postings.size === 0) return;
  const entries = await fetch([...new Set(postings.values())]);
  for (const [index, probe] of probes.entries()) {
    let most = LEAST_LIKENESS;
    for (const key of new Set(buckets[index]?.flatMap((bucket) => postings.get(bucket) ?? []))) {
      const entry = entries.get(key);
      const likeness = entry ? likenessOf(probe.words, plainWords(entry.source)) : 0;
      if (entry && likeness >= most && accepts(entry, probe)) [most, probe.best] = [likeness, entry];
    }
  }
}

/** With the segment's own tags, as far as they agree, so that the model does not copy others. */
function toMatch({ segment, source }: Unit, entry: MemoryEntry): NearMatch {
  const keepsTags = !findTagFault(segment.text, entry.source);
  const shown = (text: string) =>
    [...source.literals].reduce(
      (tagged, [tag, literal]) => tagged.replace(literal, tag),
      keepsTags ? text.trim() : stripTags(text.replace(/<x\d+\/>/g, "…")).trim(),
    );
  return { source: shown(entry.source), text: shown(entry.text), isApproved: entry.engine === undefined };
}

const probeOf = (unit: Unit, text = unit.segment.text): Probe => ({ unit, text, words: plainWords(text) });

/** What a person approved of each unit as a whole, or else of its sentences. */
async function findApproved(
  { memory, owner }: Shared,
  job: Job,
  near: NearIndex,
  wholes: Probe[],
): Promise<Probe[]> {
  const fetch = (keys: string[]) => memory.findApproved(owner, () => keys);
  const accepts = ({ from }: MemoryEntry) => !from || !job.from || isSameLanguage(from, job.from);
  const approved = { shelf: approvedShelf(owner, job.to), approvedBy: owner, fetch, accepts };
  await search(near, wholes, approved);
  const sentences = wholes.flatMap(({ unit, text, best }) => {
    const parts = best ? [] : splitSentences(stripTags(text));
    return parts.length > 1 ? parts.map((part) => probeOf(unit, part)) : [];
  });
  const keyFor = approvedKeys(job.to);
  const keys = sentences.map(({ text }) => keyFor(text, undefined));
  const exact = await fetch(keys);
  for (const [index, probe] of sentences.entries()) {
    const entry = exact.get(keys[index] ?? "");
    if (entry && accepts(entry)) probe.best = entry;
  }
  await search(near, sentences, approved);
  return sentences;
}

/** Sets `earlier` on the units that have a near match. A model's answers serve only the same owner, model and style. */
export async function addNearMatches(
  shared: Shared,
  job: Job,
  units: Unit[],
  findTerms: (text: string) => TermRule[],
): Promise<void> {
  const { memory, owner, counted } = shared;
  const fetch = (keys: string[]) => memory.findStored(keys);
  // The same text is here again because its terms, meaning or budget changed, so its old answer is no model.
  const accepts = (entry: MemoryEntry, { text }: Probe) =>
    entry.source.trim() !== text.trim() && !entry.warnings && isSound(job, entry);
  function isOwn({ key, source }: MemoryEntry, { unit }: Probe): boolean {
    const own = segmentKey(job.scope, { ...unit.segment, text: source }, findTerms(protect(source).text));
    return key === own || key === keyInLanguage(own, job.from);
  }

  await memory.withIndex(async (near) => {
    if (!counted && !caughtUp.has(shared)) caughtUp.set(shared, catchUp(near, owner));
    await caughtUp.get(shared);
    const wholes = units.map((unit) => probeOf(unit));
    const sentences = (await near.hasApproved(owner)) ? await findApproved(shared, job, near, wholes) : [];
    const long = wholes.filter(({ words }) => words.length >= LEAST_MODEL_WORDS);
    await search(near, long, { shelf: job.scope, fetch, accepts });
    const shelf = unsortedShelf(job.to);
    await search(near, long, {
      shelf,
      fetch,
      accepts: (entry, probe) => accepts(entry, probe) && isOwn(entry, probe),
    });
    const served = new Set(sentences.flatMap(({ unit, best }) => (best ? unit : [])));
    for (const { unit, best } of [...sentences, ...wholes.filter(({ unit }) => !served.has(unit))])
      if (best) unit.earlier = [...(unit.earlier ?? []), toMatch(unit, best)];
  });
}

export async function indexAnswers(
  { memory }: Shared,
  { scope }: Job,
  entries: MemoryEntry[],
): Promise<void> {
  await memory.withIndex((near) => near.add(postingsOf(entries, () => scope, LEAST_MODEL_WORDS)));
}
