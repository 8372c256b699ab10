import { escapeXmlText, InlineBuilder, type Range, type TagMarkup } from "@isoglot/model";
import { attributeRange, type XmlElement, type XmlNode } from "@isoglot/platform/xml";
import { decodeXML } from "entities/decode";
import type { Edit, TaggedText } from "./catalog.js";

const OWN_ENTITY = /(&(?!(?:amp|lt|gt|quot|apos);)[A-Za-z_][\w.-]*;)/;

export interface XmlContent extends Range, TaggedText {
  /** The range lies inside one CDATA section. */
  cdata: boolean;
}

export interface ContentRules {
  /** Whether an element's content is no part of the text. */
  isOpaque?(element: XmlElement): boolean;
  /** Undoes the format's own escapes, piece by piece. */
  decode?(text: string): string;
}

/** An element's content as tagged text, without the white space at its ends. */
export function readContent(text: string, element: XmlElement, rules: ContentRules = {}): XmlContent {
  const { isOpaque = () => false, decode = (words: string) => words } = rules;
  const solid = element.children.filter(
    (node) => node.kind !== "text" || text.slice(node.start, node.end).trim(),
  );
  const section = solid.length === 1 && solid[0]?.kind === "cdata" ? solid[0] : undefined;
  const inner = section
    ? { start: section.start + "<![CDATA[".length, end: section.end - "]]>".length }
    : { start: element.contentStart, end: element.contentEnd };
  const written = text.slice(inner.start, inner.end);
  const start = inner.start + (/^[ \t\r\n]*/.exec(written)?.[0].length ?? 0);
  let end = inner.end;
  while (end > start && /[ \t\r\n]/.test(text[end - 1] ?? "")) end--;

  const builder = new InlineBuilder<TagMarkup>((literal) => (section ? literal : escapeXmlText(literal)));
  const within = (range: Range) =>
    text.slice(Math.max(range.start, start), Math.min(range.end, end)).replace(/\r\n?/g, "\n");
  function add(node: XmlNode): void {
    if (node.kind === "text") {
      for (const [index, piece] of within(node).split(OWN_ENTITY).entries()) {
        if (index % 2) builder.atom(piece);
        else builder.text(decode(decodeXML(piece)));
      }
    } else if (node.kind === "cdata") builder.text(decode(section ? within(node) : node.text));
    else if (
      node.kind !== "element" ||
      node.children.length === 0 ||
      isOpaque(node) ||
      /^(?:style|script)$/.test(node.local)
    )
      builder.atom(text.slice(node.start, node.end));
    else {
      builder.open({
        open: text.slice(node.start, node.contentStart),
        close: text.slice(node.contentEnd, node.end),
      });
      node.children.forEach(add);
      builder.close();
    }
  }
  (section ? [section] : element.children).forEach(add);
  return { start, end, cdata: section !== undefined, ...builder.finish() };
}

/** What an element holds, for comparing. */
export function contentOf(text: string, element: XmlElement | undefined): string {
  return element ? text.slice(element.contentStart, element.contentEnd).replace(/\s+/g, " ").trim() : "";
}

/** The comments among elements. One inside a message is part of that message. */
export function commentsIn(element: XmlElement, isMessage: (element: XmlElement) => boolean): Range[] {
  return element.children.flatMap((node) => {
    if (node.kind === "comment") return { start: node.start, end: node.end };
    return node.kind === "element" && !isMessage(node) ? commentsIn(node, isMessage) : [];
  });
}

/** Sets an attribute, adding it at the end of the start tag where it is missing. */
export function setAttribute(text: string, element: XmlElement, name: string, value: string): Edit {
  const range = attributeRange(text, element, name);
  if (range) return { ...range, text: value };
  const end = element.start + text.slice(element.start, element.contentStart).replace(/\s*\/?>$/, "").length;
  return { start: end, end, text: ` ${name}="${value}"` };
}
