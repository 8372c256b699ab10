import { spreadOver } from "../likeness.js";
import type { Candidate } from "./candidates.js";
import type { Reading } from "./reading.js";

// All in characters.
/** A text up to this long is read whole. */
const WHOLE = 8000;
/** Of a longer one, its opening and passages from all through it. */
const OPENING = 1000;
const PASSAGES = { count: 10, length: 200 };
/** A request for terms alone gets the title, and this much to show its candidates in use. */
const TITLE = 100;
const USES = 500;

/** Requests go out together, so the longest reply decides how long the study takes. */
const CANDIDATES_A_REQUEST = 120;

export const lengthOf = (texts: readonly string[]) => texts.reduce((sum, text) => sum + text.length, 0);

/** Half a word could be taken for a term. */
const clippedAtWord = (text: string, length: number) =>
  text.length > length ? `${text.slice(0, length).replace(/\s\S{0,25}$/, "")}…` : text;

export function upTo(texts: readonly string[], length: number): string[] {
  const taken: string[] = [];
  for (let left = length; left > 0 && taken.length < texts.length; left -= taken.at(-1)?.length ?? 0)
    taken.push(clippedAtWord(texts[taken.length] ?? "", Math.max(left, PASSAGES.length)));
  return taken;
}

function sampleOf(texts: readonly string[]): string[] {
  if (lengthOf(texts) <= WHOLE) return [...texts];
  const opening = upTo(texts, OPENING);
  const starts = spreadOver([...texts.keys()].slice(opening.length), PASSAGES.count);
  return [
    ...new Set([
      ...opening,
      ...starts.flatMap((start) => upTo(texts.slice(start, start + 20), PASSAGES.length)),
    ]),
  ];
}

/** Adds a passage for each candidate that `shown` lacks, while there is room. */
function withUses(shown: string[], candidates: readonly Candidate[]): string[] {
  const texts = [...shown];
  let [all, left] = [shown.join("\n").toLowerCase(), USES];
  // The shorter a word, the more it may mean.
  for (const { text, passage } of candidates.toSorted((a, b) => a.text.length - b.text.length)) {
    if (all.includes(text.toLowerCase()) || passage.length > left) continue;
    texts.push(passage);
    all += `\n${passage.toLowerCase()}`;
    left -= passage.length;
  }
  return texts;
}

/** "Crew", "crew chief" and "chief pilot" come out alike only if one request has them all. */
function familiesOf(candidates: readonly Candidate[]): Candidate[][] {
  const byStem = new Map<string, Candidate[]>();
  for (const candidate of candidates)
    for (const stem of candidate.stems) byStem.set(stem, [...(byStem.get(stem) ?? []), candidate]);
  const placed = new Set<Candidate>();
  return candidates.flatMap((first) => {
    if (placed.has(first)) return [];
    const kin = new Set([first]);
    // A set is walked on through what is added to it meanwhile.
    for (const { stems } of kin)
      for (const stem of stems) for (const other of byStem.get(stem) ?? []) kin.add(other);
    for (const candidate of kin) placed.add(candidate);
    return [[...kin]];
  });
}

/** Each family goes to the emptiest request, so that the likeliest terms do not all lengthen one reply. */
function deal(candidates: readonly Candidate[], count: number): Candidate[][] {
  const size = Math.ceil(candidates.length / count);
  const shares = Array.from({ length: count }, (): Candidate[] => []);
  for (const family of familiesOf(candidates).sort((a, b) => b.length - a.length)) {
    while (family.length > 0) {
      const emptiest = shares.reduce((least, share) => (share.length < least.length ? share : least));
      emptiest.push(...family.splice(0, size - emptiest.length));
    }
  }
  return shares;
}

/** The requests that read some texts: the first gives the profile too. */
export function planReadings(
  texts: readonly string[],
  candidates: readonly Candidate[],
  wantsProfile: boolean,
): Pick<Reading, "texts" | "candidates" | "wantsProfile">[] {
  const count = Math.max(Math.ceil(candidates.length / CANDIDATES_A_REQUEST), Number(wantsProfile));
  return deal(candidates, count).map((own, index) => {
    const isFirst = wantsProfile && index === 0;
    return {
      texts: withUses(isFirst ? sampleOf(texts) : upTo(texts, TITLE), own),
      candidates: own.length > 0 ? own.map(({ text }) => text) : undefined,
      wantsProfile: isFirst,
    };
  });
}
