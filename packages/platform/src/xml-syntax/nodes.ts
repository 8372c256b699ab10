import type { Range } from "@isoglot/model";
import { readAttributes } from "./attributes.js";
import type { XmlSource } from "./characters.js";

type Attributes = Readonly<Record<string, string>>;

/** Inheriting from this, and not from `null`, keeps an object in V8's fast form. */
const NO_ATTRIBUTES: Attributes = Object.freeze(Object.create(null));

/** An element, from its `<` to the end of its closing tag. With `declare`, each field is written only once. */
export class XmlElement implements Range {
  declare readonly kind: "element";
  /** With its prefix: `w:p`. */
  declare readonly name: string;
  declare readonly local: string;
  declare children: XmlNode[];
  declare readonly parent?: XmlElement;
  declare readonly start: number;
  declare end: number;
  /** What lies between the two tags. In `<a/>` both equal `end`. */
  declare readonly contentStart: number;
  declare contentEnd: number;
  declare readonly source: XmlSource;
  declare private read?: Attributes;

  /** `start` and `end` are those of the start tag. */
  constructor(
    source: XmlSource,
    name: string,
    local: string,
    start: number,
    end: number,
    parent?: XmlElement,
  ) {
    this.kind = "element";
    this.name = name;
    this.local = local;
    this.children = [];
    this.parent = parent;
    this.start = start;
    this.end = this.contentStart = this.contentEnd = end;
    this.source = source;
    this.read = end - start <= name.length + "</>".length ? NO_ATTRIBUTES : undefined;
  }

  /** Most elements of an Office file are never asked for theirs, so they are read on first use. */
  get attributes(): Attributes {
    if (this.read) return this.read;
    const attributes: Record<string, string> = Object.create(NO_ATTRIBUTES);
    readAttributes(this.source, this.start + 1 + this.name.length, attributes);
    this.read = attributes;
    return attributes;
  }
}

/** Character data. The range of a CDATA section or comment includes its delimiters. */
export interface XmlText extends Range {
  kind: "text" | "cdata" | "comment" | "instruction";
  /** With the predefined entities and character references decoded. Any other entity stays as written. */
  text: string;
}

export type XmlNode = XmlElement | XmlText;
