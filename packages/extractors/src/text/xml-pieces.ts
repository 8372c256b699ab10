import type { XmlElement, XmlNode } from "@isoglot/platform/xml";
import { decodeXML } from "entities/decode";
import { CHARACTER_REFERENCE, cdataPiece, LINE_WRAP, type Piece, readPieces } from "./pieces.js";

const FLOWING = {
  pattern: new RegExp(`(?<wrap>${LINE_WRAP})|(?<silent>[♪♫]+)|${CHARACTER_REFERENCE}`, "g"),
  decode: decodeXML,
};

/** Running text in an XML vocabulary of captions or drawings. `special` gives the pieces of an element that is no span. */
export function xmlPieces(
  source: string,
  nodes: readonly XmlNode[],
  special: (element: XmlElement) => Piece[] | undefined,
): Piece[] {
  return nodes.flatMap((node): Piece[] => {
    const { start, end } = node;
    if (node.kind === "text") return readPieces(source, node, FLOWING);
    if (node.kind === "cdata") return [cdataPiece(source, node)];
    const own = node.kind === "element" ? special(node) : undefined;
    if (own) return own;
    if (node.kind !== "element" || node.children.length === 0)
      return [{ kind: "atom", start, end, silent: true }];
    const content = { start: node.contentStart, end: node.contentEnd };
    return [{ kind: "span", start, end, content, children: xmlPieces(source, node.children, special) }];
  });
}
