// The walks here count by index: until V8 has optimised a function, an iterator costs several times as much.
import type { Range } from "@isoglot/model";
import type { XmlElement, XmlNode } from "./xml-syntax/nodes.js";
import { type ParseXmlOptions, parseXmlDocument } from "./xml-syntax/parse-document.js";

export type { XmlElement, XmlNode, XmlText } from "./xml-syntax/nodes.js";
export { MAX_XML_DEPTH, type ParseXmlOptions, parseXmlDocument } from "./xml-syntax/parse-document.js";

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
  for (let step = 0; element && step < path.length; step++)
    element = firstNamed(element.children, path[step]);
  return element;
}

function firstNamed(nodes: XmlNode[], local: string | undefined): XmlElement | undefined {
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    if (node?.kind === "element" && node.local === local) return node;
  }
  return undefined;
}

/** In document order. */
export function descendants(parent: XmlElement, local?: string, found: XmlElement[] = []): XmlElement[] {
  const { children } = parent;
  for (let index = 0; index < children.length; index++) {
    const node = children[index];
    if (node?.kind !== "element") continue;
    if (local === undefined || node.local === local) found.push(node);
    if (node.children.length > 0) descendants(node, local, found);
  }
  return found;
}

export function textOf(node: XmlNode): string {
  if (node.kind === "element") return node.children.reduce((text, child) => text + textOf(child), "");
  return node.kind === "text" || node.kind === "cdata" ? node.text : "";
}

/** Wraps a function of an element's markup alone, so that it runs once for each spelling in a document. */
export function perSpelling<Value>(read: (element: XmlElement) => Value): (element: XmlElement) => Value {
  const documents = new WeakMap<XmlElement["source"], Map<string, Value>>();
  return (element) => {
    const { source, start, end } = element;
    const known = documents.get(source) ?? new Map<string, Value>();
    if (known.size === 0) documents.set(source, known);
    const markup = source.text.slice(start, end);
    const value = known.get(markup) ?? read(element);
    known.set(markup, value);
    return value;
  };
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
