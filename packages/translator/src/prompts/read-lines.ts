import { findJson, salvageStrings } from "../answers/clean.js";
import { type Answer, badAnswer, type Fault } from "../scheduling/question.js";

/**
 * Every reply is a list of "ID|text". It is one schema for all requests, since providers compile and cache
 * it, and it costs a third of the tokens that an object for each segment would.
 */
export const LINES_SCHEMA = {
  type: "object",
  properties: { t: { type: "array", items: { type: "string" } } },
  required: ["t"],
  additionalProperties: false,
};

const LINE = /^\s*(\d+)([cr]?)\s*[|｜](.*)$/s;

function stringsIn(reply: string): { strings: string[]; isWhole: boolean } {
  const json = findJson(reply);
  const list = Array.isArray(json) ? json : Object.values(json ?? {}).find(Array.isArray);
  if (!list) return { strings: salvageStrings(reply), isWhole: false };
  return { strings: list.filter((item) => typeof item === "string"), isWhole: true };
}

/** The ids whose answers may belong to another segment. */
function suspectIds(ids: number[], count: number, isCut: boolean): Set<number> {
  const all = Array.from({ length: count }, (_, index) => index + 1);
  const highest = Math.max(0, ...ids.filter((id) => id <= count));
  // Two segments merged, or one split, and the rest numbered on: nothing says where the shift began.
  const isRenumbered = (highest < count && !isCut) || ids.includes(count + 1) || ids.includes(0);
  if (isRenumbered && count > 1) return new Set(all);
  const known = ids.filter((id) => id <= count);
  const sorted = known.toSorted((a, b) => a - b);
  // Out of turn or twice: the labels or the texts were exchanged.
  const suspects = new Set(known.filter((id, index) => id !== sorted[index] || known.indexOf(id) !== index));
  // A missing segment may have been merged into either neighbour.
  for (const id of all) if (id < highest && !known.includes(id)) suspects.add(id - 1).add(id + 1);
  return suspects;
}

/** One result for each of `count` segments, numbered from 1. Only answers that are surely in place are kept. */
export function readLines(reply: string, count: number, isTruncated: boolean): (Answer | Fault)[] {
  const { strings, isWhole } = stringsIn(reply);
  const isCut = isTruncated || !isWhole;
  const texts = new Map<string, string>();
  const ids: number[] = [];
  const broken = new Set<number | undefined>();
  for (const line of strings) {
    // A lone answer needs no id.
    const lone = count === 1 && strings.length === 1 ? [line, "1", "", line] : [];
    const [, id, field = "", text = ""] = LINE.exec(line) ?? lone;
    // A bare quotation mark ended the string before, and this is its rest.
    if (id === undefined && /[\p{L}\p{N}]/u.test(line)) broken.add(ids.at(-1));
    if (id === undefined) continue;
    if (!field) ids.push(Number(id));
    texts.set(Number(id) + field, text);
  }
  const suspects = suspectIds(ids, count, isCut);
  return Array.from({ length: count }, (_, index) => {
    const id = index + 1;
    const text = texts.get(`${id}`);
    if (text === undefined)
      return badAnswer(isTruncated ? "the answer was cut off" : "the answer is missing");
    if (broken.has(id)) return badAnswer("the answer was broken off");
    if (suspects.has(id)) return badAnswer("the answers were miscounted");
    return { text, corrected: texts.get(`${id}c`), reading: texts.get(`${id}r`) };
  });
}
