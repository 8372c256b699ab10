import type { Finding } from "./findings.js";
import type { Pair } from "./pair-passages.js";
import type { CheckedFile, Passage } from "./passages.js";

const LINK = /(?:\]\(\s*<?|^ {0,3}\[[^\]\n]+\]:\s*<?|\bhref\s*=\s*["']?)#([^\s"'<>)]+)/gm;
const NAMED_ANCHOR = /<[^<>]*?\s(?:id|name)\s*=\s*["']?([^\s"'<>]+)|\{:? ?#([^\s{}]+)/g;

/** 0 for what is no heading. Markdown and HTML have levels; in other formats every heading is at 1. */
function levelOf({ role, origin }: Passage, { origins }: CheckedFile): number {
  if (role !== "heading") return 0;
  if (!origin || !origins) return 1;
  const before = origins.text.slice(Math.max(0, origin.start - 500), origin.start);
  const hashes = /(#{1,6})[ \t]+[^\r\n]*$/.exec(before)?.[1];
  const element = /<h([1-6])\b[^<>]*>(?:\s*<[^<>]*>)*\s*$/i.exec(before)?.[1];
  const isUnderlined = /^[^\r\n]*\r?\n[ >]*-+\s/.test(origins.text.slice(origin.end, origin.end + 500));
  return element ? Number(element) : (hashes?.length ?? (isUnderlined ? 2 : 1));
}

export function checkHeadings(pairs: readonly Pair[], source: CheckedFile, target: CheckedFile): Finding[] {
  return pairs.flatMap((pair): Finding[] => {
    const [wanted, given] = [levelOf(pair.source, source), levelOf(pair.target, target)];
    if (wanted === given) return [];
    const named = (level: number) => (level ? `a heading of level ${level}` : "no heading");
    const message = `This is ${named(given)}, but ${named(wanted)} in the source.`;
    return [{ rule: "heading", severity: "block", message, ...target.locate(pair.target) }];
  });
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment).toLowerCase();
  } catch {
    return fragment.toLowerCase();
  }
}

function findDeadLinks({ origins }: CheckedFile): { fragment: string; offset: number }[] {
  if (!origins) return [];
  const ofHeadings = origins.layout.slots.flatMap((slot) => (slot.kind === "anchor" ? slot.ids : []));
  const named = Array.from(origins.text.matchAll(NAMED_ANCHOR), ([, id, attribute]) => id ?? attribute ?? "");
  const anchors = new Set(["top", ...ofHeadings, ...named].map(decoded));
  return Array.from(origins.text.matchAll(LINK), (match) => ({
    fragment: match[1] ?? "",
    offset: match.index,
  })).filter(({ fragment }) => !anchors.has(decoded(fragment)));
}

/** A link that leads nowhere in the source either is an example, or the site's own, and no fault of the translation. */
export function checkAnchors(source: CheckedFile, target: CheckedFile): Finding[] {
  const deadBefore = new Set(findDeadLinks(source).map(({ fragment }) => fragment));
  return findDeadLinks(target)
    .filter(({ fragment }) => !deadBefore.has(fragment))
    .map(({ fragment, offset }) => ({
      rule: "anchor",
      severity: "block",
      message: `The link to #${fragment} leads nowhere.`,
      ...target.locate(undefined, offset),
    }));
}
