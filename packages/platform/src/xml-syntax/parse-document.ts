import { IsoglotError } from "@isoglot/model";
import { decodeReferences, FORBIDDEN_CHARACTER, malformed, SPACE, type XmlSource } from "./characters.js";
import { XmlElement, type XmlText } from "./nodes.js";
import { joinLineEnds, openSource, readOtherMarkup, skipDoctype } from "./other-markup.js";
import { readStartTag } from "./start-tags.js";

export const MAX_XML_DEPTH = 512;

export interface ParseXmlOptions {
  /** Sees each element as it closes. Returning true drops it from the tree, which keeps a huge part small. */
  consume?: (element: XmlElement) => boolean;
}

const [SLASH, BANG, QUESTION_MARK, GREATER] = [0x2f, 0x21, 0x3f, 0x3e];
const NEEDS_CARE = /[&\r]|\]\]>/;
const END_TAG_END = new RegExp(`${SPACE}*>`, "y");
const SPACES = new RegExp(`${SPACE}*`, "y");

function readText(source: XmlSource, start: number, end: number): XmlText {
  let text = source.text.slice(start, end);
  if (NEEDS_CARE.test(text)) {
    if (text.includes("]]>")) throw malformed(source, start + text.indexOf("]]>"), "text may not hold ]]>");
    text = decodeReferences(joinLineEnds(text), start, source);
  }
  return { kind: "text", text, start, end };
}

/** Gives the end of the tag at `start`, which must close `name`. */
function skipEndTag(source: XmlSource, start: number, name: string): number {
  const { text } = source;
  const nameEnd = start + 2 + name.length;
  if (text.slice(start + 2, nameEnd) === name) {
    if (text.charCodeAt(nameEnd) === GREATER) return nameEnd + 1;
    END_TAG_END.lastIndex = nameEnd;
    if (END_TAG_END.test(text)) return END_TAG_END.lastIndex;
  }
  const end = text.indexOf(">", start);
  throw malformed(source, end < 0 ? start : end, `</${name}> was expected`);
}

/** Adds the element at `position` to `document`, with all that it holds, and gives its end. */
function readRoot(source: XmlSource, position: number, document: XmlElement, { consume }: ParseXmlOptions) {
  const { text } = source;
  let current = document;
  let depth = 0;
  do {
    const start = text.indexOf("<", position);
    if (start < 0) throw malformed(source, text.length, `<${current.name}> is never closed`);
    if (start > position) current.children.push(readText(source, position, start));
    const second = text.charCodeAt(start + 1);
    if (second === BANG || second === QUESTION_MARK) {
      const node = readOtherMarkup(source, start);
      current.children.push(node);
      position = node.end;
      continue;
    }
    if (second === SLASH) {
      current.contentEnd = start;
      current.end = position = skipEndTag(source, start, current.name);
    } else {
      if (++depth > MAX_XML_DEPTH) {
        const message = `The XML is nested deeper than the limit of ${MAX_XML_DEPTH}.`;
        throw new IsoglotError("limit-exceeded", message);
      }
      const element = readStartTag(source, start, current);
      // Pushing to an empty array reserves room for seventeen, and most elements have one child.
      if (current.children.length === 0) current.children = [element];
      else current.children.push(element);
      current = element;
      position = element.end;
      if (text.charCodeAt(position - 2) !== SLASH) continue;
    }
    const closed = current;
    current = closed.parent ?? document;
    depth--;
    if (consume?.(closed)) current.children.pop();
  } while (depth > 0);
  return position;
}

/**
 * Parses XML into a tree with offsets for splicing, and refuses what is not well-formed.
 * The result is a nameless element that holds the root.
 */
export function parseXmlDocument(text: string, options: ParseXmlOptions = {}): XmlElement {
  const { source, start } = openSource(text);
  const forbidden = text.search(FORBIDDEN_CHARACTER);
  if (forbidden >= 0) throw malformed(source, forbidden, "XML does not allow this control character");
  const document = new XmlElement(source, "", "", 0, 0);
  document.end = document.contentEnd = text.length;
  let hasRoot = false;
  for (let position = start; ; ) {
    SPACES.lastIndex = position;
    SPACES.test(text);
    position = SPACES.lastIndex;
    if (position === text.length) break;
    const opening = text.slice(position, position + 9);
    if (opening === "<!DOCTYPE" && !hasRoot && !source.hasDoctype) {
      position = skipDoctype(source, position);
      source.hasDoctype = true;
    } else if (/^<(!--|\?)/.test(opening)) {
      const node = readOtherMarkup(source, position);
      document.children.push(node);
      position = node.end;
    } else if (/^<[^!/]/.test(opening)) {
      if (hasRoot) throw malformed(source, position, "a document may have only one root element");
      position = readRoot(source, position, document, options);
      hasRoot = true;
    } else throw malformed(source, position, "this lies outside the root element");
  }
  if (!hasRoot) throw malformed(source, text.length, "there is no root element");
  return document;
}
