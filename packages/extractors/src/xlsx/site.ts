import { textOf, type XmlElement } from "@isoglot/platform/xml";
import type { Reading } from "../ooxml/plain-text.js";
import { decodeXstring } from "../ooxml/rich-string.js";
import type { Wording } from "../spreadsheet/wording.js";
import type { Scope } from "../spreadsheet/workbook.js";

/** A part of a workbook that is being given its slots, once it is known what the calculation depends on. */
export interface Site extends Reading {
  wording: Wording;
  /** Where its formulas apply. */
  scope?: Scope;
}

/** An element's text and where it lies, without the tree around it. */
export interface Content {
  text: string;
  contentStart: number;
  contentEnd: number;
}

export function contentOf(element: XmlElement): Content {
  return { text: textOf(element), contentStart: element.contentStart, contentEnd: element.contentEnd };
}

export function stringAttribute(element: XmlElement, name: string): string {
  return decodeXstring(element.attributes[name] ?? "");
}
