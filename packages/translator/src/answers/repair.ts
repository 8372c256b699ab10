import { findTagFault, hasWords, type InlineToken, parseInline, printInline } from "@isoglot/model";
import type { Protected } from "@isoglot/text";

/** The spans of the source that the answer opens and closes once each, in turn. */
function soundSpans(source: InlineToken[], answer: InlineToken[]): Set<number> {
  const timesIn = (tokens: InlineToken[], kind: "open" | "close", id: number) =>
    tokens.filter((token) => token.kind === kind && token.id === id).length;
  const sound = new Set<number>();
  const open: number[] = [];
  for (const token of answer) {
    if (token.kind === "text" || token.kind === "atom") continue;
    const { id } = token;
    const times = [timesIn(source, "open", id), timesIn(answer, "open", id), timesIn(answer, "close", id)];
    if (times.some((count) => count !== 1)) continue;
    if (token.kind === "open") open.push(id);
    else if (open.includes(id)) sound.add(open.splice(open.indexOf(id))[0] ?? id);
  }
  return sound;
}

/** A mark that clings to either end, as a bookmark or a footnote's does, has its place in any language. */
function withEdgeMarks({ text: source, literals }: Protected, answer: string): string {
  const missing = (marks = "") =>
    (marks.match(/<x\d+\/>/g) ?? []).filter((tag) => !answer.includes(tag) && !literals.has(tag)).join("");
  const first = /^(?:<x\d+\/>)+(?=\p{Lu})/u.exec(source)?.[0];
  const last = /(?<=\p{Sentence_Terminal})(?:<x\d+\/>)+$/u.exec(source)?.[0];
  return missing(first) + answer + missing(last);
}

/**
 * Makes an answer with faulty tags usable by giving up spans, and drops tags that are invented or repeated.
 * Gives nothing where an `<x/>`, or markup that the text itself held, would be lost.
 */
export function repairTags(
  source: Protected,
  answer: string,
): { text: string; lostSpans: boolean } | undefined {
  const [wanted, given] = [parseInline(source.text), parseInline(answer)];
  const sound = soundSpans(wanted, given);
  const atoms = new Set(wanted.flatMap((token) => (token.kind === "atom" ? [token.id] : [])));
  const kept = given.filter((token) => {
    if (token.kind === "text") return true;
    return token.kind === "atom" ? atoms.delete(token.id) : sound.has(token.id);
  });
  const required = wanted.filter(
    (token) =>
      token.kind === "text" ||
      token.kind === "atom" ||
      sound.has(token.id) ||
      source.literals.has(printInline([token])),
  );
  const text = withEdgeMarks(source, printInline(kept)).trim();
  if (!hasWords(text) || findTagFault(printInline(required), text)) return undefined;
  return { text, lostSpans: required.length < wanted.length };
}
