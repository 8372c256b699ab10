import { createRequire } from "node:module";
import { IsoglotError, messageOf, type Range } from "@isoglot/model";
import type { SaxesParser } from "saxes";

// Every text file's renderer imports this module, and few of them parse anything.
const saxes = () => createRequire(import.meta.url)("saxes") as typeof import("saxes");
let Parser: typeof SaxesParser | undefined;

export const MAX_XML_DEPTH = 512;

/** An element, from its `<` to the end of its closing tag. */
export interface XmlElement extends Range {
  kind: "element";
  /** With its prefix: `w:p`. */
  name: string;
  local: string;
  attributes: Record<string, string>;
  children: XmlNode[];
  parent?: XmlElement;
  /** What lies between the two tags. In `<a/>` both equal `end`. */
  contentStart: number;
  contentEnd: number;
}

/** Character data. The range of a CDATA section or comment includes its delimiters. */
export interface XmlText extends Range {
  kind: "text" | "cdata" | "comment" | "instruction";
  /** With the predefined entities and character references decoded. Any other entity stays as written. */
  text: string;
}

export type XmlNode = XmlElement | XmlText;

export interface ParseXmlOptions {
  /** Sees each element as it closes. Returning true drops it from the tree, which keeps a huge part small. */
  consume?: (element: XmlElement) => boolean;
}

function createParser(): SaxesParser {
  Parser ??= saxes().SaxesParser;
  const parser = new Parser({ position: true });
  // `on` adds each handler under a computed name, and from the eighth V8 makes the parser a slow dictionary.
  const fields = parser as unknown as Record<string, undefined>;
  fields.xmldeclHandler = fields.doctypeHandler = fields.piHandler = fields.commentHandler = undefined;
  fields.textHandler = fields.cdataHandler = fields.errorHandler = undefined;
  fields.openTagHandler = fields.closeTagHandler = undefined;
  // A document's own entities are never expanded or fetched: with a DTD, a reference stands for itself.
  parser.on("doctype", () => {
    parser.ENTITIES = new Proxy(parser.ENTITIES, {
      get: (known, name) => known[String(name)] ?? `&${String(name)};`,
    });
  });
  return parser;
}

/** Parses XML into a tree with offsets for splicing. The result is a nameless element that holds the root. */
export function parseXmlDocument(source: string, options: ParseXmlOptions = {}): XmlElement {
  const parser = createParser();
  const whole = { start: 0, end: source.length, contentStart: 0, contentEnd: source.length };
  const document: XmlElement = {
    kind: "element",
    name: "",
    local: "",
    attributes: {},
    children: [],
    ...whole,
  };
  let current = document;
  let depth = 0;
  let cursor = 0;
  const addText = (kind: XmlText["kind"], text: string, end: number) => {
    current.children.push({ kind, text, start: cursor, end });
    cursor = end;
  };
  const skipDeclaration = () => {
    cursor = parser.position;
  };
  parser.on("xmldecl", skipDeclaration);
  parser.on("text", (text) => {
    const next = source.indexOf("<", cursor);
    if (current === document)
      cursor = source[parser.position - 1] === "<" ? parser.position - 1 : source.length;
    else addText("text", text, next);
  });
  parser.on("cdata", (text) => addText("cdata", text, parser.position));
  parser.on("comment", (text) => {
    const end = source.indexOf("-->", parser.position - 3) + 3;
    cursor = source.lastIndexOf("<!--", end - 7);
    addText("comment", text, end);
  });
  parser.on("processinginstruction", ({ body }) => addText("instruction", body, parser.position));
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > MAX_XML_DEPTH) {
      throw new IsoglotError(
        "limit-exceeded",
        `The XML is nested deeper than the limit of ${MAX_XML_DEPTH}.`,
      );
    }
    cursor = parser.position;
    const element: XmlElement = {
      kind: "element",
      name,
      local: name.slice(name.indexOf(":") + 1),
      attributes,
      children: [],
      parent: current,
      start: source.lastIndexOf("<", cursor - 1),
      end: cursor,
      contentStart: cursor,
      contentEnd: cursor,
    };
    current.children.push(element);
    current = element;
  });
  parser.on("closetag", () => {
    const element = current;
    element.contentEnd = cursor;
    element.end = cursor = parser.position;
    current = element.parent ?? document;
    depth--;
    if (options.consume?.(element)) current.children.pop();
  });
  parser.on("error", (error) => {
    const cause = messageOf(error).replace(/^\d+:\d+: /, "");
    throw new IsoglotError(
      "syntax-error",
      `Malformed XML at line ${parser.line}, column ${parser.column}: ${cause}`,
    );
  });
  parser.write(source).close();
  return document;
}

/** The root element. */
export function parseXml(source: string, options?: ParseXmlOptions): XmlElement {
  const document = parseXmlDocument(source, options);
  return childElements(document)[0] ?? document;
}

export function childElements(parent: XmlElement, local?: string): XmlElement[] {
  return parent.children.filter(
    (node): node is XmlElement => node.kind === "element" && (local === undefined || node.local === local),
  );
}

/** Follows a path of local names, taking the first child at each step. */
export function findChild(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  let element = parent;
  for (const local of path) {
    element = element?.children.find(
      (node): node is XmlElement => node.kind === "element" && node.local === local,
    );
  }
  return element;
}

/** In document order. */
export function descendants(parent: XmlElement, local?: string, found: XmlElement[] = []): XmlElement[] {
  for (const node of parent.children) {
    if (node.kind !== "element") continue;
    if (local === undefined || node.local === local) found.push(node);
    descendants(node, local, found);
  }
  return found;
}

export function textOf(node: XmlNode): string {
  if (node.kind === "element") return node.children.map(textOf).join("");
  return node.kind === "text" || node.kind === "cdata" ? node.text : "";
}

/** An attribute by its local name, whatever its prefix. */
export function attributeOf(element: XmlElement | undefined, local: string): string | undefined {
  if (!element) return undefined;
  if (local in element.attributes) return element.attributes[local];
  for (const name in element.attributes) if (name.endsWith(`:${local}`)) return element.attributes[name];
  return undefined;
}

/** Where an attribute's value lies, between its quotes. `name` includes any prefix. */
export function attributeRange(source: string, element: XmlElement, name: string): Range | undefined {
  const tag = source.slice(element.start, element.contentStart);
  for (const match of tag.matchAll(/\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g)) {
    if (match[1] !== name) continue;
    const end = element.start + match.index + match[0].length - 1;
    return { start: end - (match[2]?.length ?? 2) + 2, end };
  }
  return undefined;
}
