// CAT tools save inline elements in several spellings, and some number them anew.
import type { XmlElement } from "@isoglot/platform/xml";

/** Words, or a tag under the id that the file gives it. */
export type Piece = { kind: "text"; text: string } | { kind: "open" | "close" | "atom"; id: string };

/** XLIFF 1.2 §2.4 and XLIFF 2.0 §4.7. What these hold is the original's code, not words. */
const EMPTY_ELEMENTS: Record<string, "open" | "close" | "atom"> = {
  x: "atom",
  ph: "atom",
  it: "atom",
  bx: "open",
  bpt: "open",
  sc: "open",
  ex: "close",
  ept: "close",
  ec: "close",
};

/** Where a tracked change keeps the words that were struck out. */
const DELETION = /^x-.*delet/;

export function readInline(element: XmlElement): Piece[] {
  return element.children.flatMap((node): Piece[] => {
    if (node.kind === "text" || node.kind === "cdata") return [{ kind: "text", text: node.text }];
    if (node.kind !== "element") return [];
    const { rid, startRef, id = "", mtype = "" } = node.attributes;
    if (node.local === "g" || node.local === "pc")
      return [{ kind: "open", id }, ...readInline(node), { kind: "close", id }];
    const kind = Object.hasOwn(EMPTY_ELEMENTS, node.local) ? EMPTY_ELEMENTS[node.local] : undefined;
    if (kind) return [{ kind, id: rid ?? startRef ?? id }];
    return DELETION.test(mtype) ? [] : readInline(node);
  });
}

const nameOf = ({ kind, id }: Exclude<Piece, { kind: "text" }>) => `${kind} ${id}`;

/** Equal for two texts that differ only in white space, Unicode form and the ids of their tags. */
export function fingerprintOf(
  pieces: readonly ({ kind: "text"; text: string } | { kind: string })[],
): string {
  const joined = pieces.map((piece) => ("text" in piece ? piece.text : "\ufffc")).join("");
  return joined.normalize().replace(/\s+/g, "");
}

/** A target as tagged text. The nth tag of the file's source is the nth of `tags`, whatever its id. */
export function printTarget(
  source: readonly Piece[],
  target: readonly Piece[],
  tags: readonly string[],
): string {
  const named = new Map<string, string[]>();
  for (const [index, piece] of source.filter((each) => each.kind !== "text").entries()) {
    named.set(nameOf(piece), [...(named.get(nameOf(piece)) ?? []), tags[index] ?? ""]);
  }
  const print = (piece: Piece) => {
    if (piece.kind === "text") return piece.text;
    const candidates = named.get(nameOf(piece)) ?? [];
    // A span that the translator added is formatting that the file has no markup for.
    const unknown = piece.kind === "atom" ? "<x0/>" : "";
    return (candidates.length > 1 ? candidates.shift() : candidates[0]) ?? unknown;
  };
  return target.map(print).join("");
}
