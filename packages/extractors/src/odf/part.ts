import type { Slot, TextEncoding } from "@isoglot/model";
import type { XmlElement } from "@isoglot/platform/xml";
import type { AddSegment } from "../spreadsheet/wording.js";

/** One XML file of the package, and what has been found in it. */
export interface OdfPart {
  path: string;
  source: string;
  encoding: TextEncoding;
  root: XmlElement;
  slots: Slot[];
  addSegment: AddSegment;
}
