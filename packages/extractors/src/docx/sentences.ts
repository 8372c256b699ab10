import type { Range } from "@isoglot/model";
import { attributeOf, findChild, type XmlElement } from "@isoglot/platform/xml";
import type { Reading } from "../ooxml/plain-text.js";
import type { RunItem } from "../ooxml/run-items.js";
import { firstChild } from "../ooxml/text-styles.js";
import { joinParagraphs, lineOf, readTypedRuns, type TypedParagraph } from "../ooxml/typed-runs.js";
import { groupLines, type Line, mayContinue } from "../typed/lines.js";
import { isDropCap, joinDropCap } from "./drop-cap.js";
import type { ParagraphTraits } from "./styles.js";

interface ReadParagraph {
  reading: Reading;
  element: XmlElement;
  /** Of its content. */
  range: Range;
  items: RunItem[];
  traits: ParagraphTraits;
  /** It belongs to a table of contents. */
  isEntry: boolean;
  staysWhole: boolean;
}

export interface WordParagraph extends ReadParagraph {
  typed: TypedParagraph;
  /** It is the first line of a listing. */
  startsCode: boolean;
}

function lineOfParagraph({ element, typed, traits, isEntry, staysWhole }: WordParagraph): Line | undefined {
  const properties = findChild(element, "pPr");
  if (isEntry || staysWhole || element.local !== "p" || findChild(properties, "sectPr")) return undefined;
  const list = attributeOf(firstChild(traits.layers, "numPr", "numId"), "val") ?? "0";
  return lineOf(typed, attributeOf(findChild(properties, "pStyle"), "val") ?? "", list !== "0");
}

/** Holds paragraphs back until it is known whether the next one goes on with their sentence. */
export class Sentences {
  private readonly skipHidden?: boolean;
  private readonly take: (sentence: WordParagraph[]) => void;
  private waiting: WordParagraph[] = [];
  private followsCode = false;

  /** `take` is given every paragraph in order, together with those that share its sentence. */
  constructor({ skipHidden }: { skipHidden?: boolean }, take: (sentence: WordParagraph[]) => void) {
    this.skipHidden = skipHidden;
    this.take = take;
  }

  /** Told of every element as it closes. A sentence ends with its cell or box, and at a table. */
  pass(element: XmlElement): void {
    const parent = this.waiting[0]?.element.parent;
    const interrupts =
      element.parent === parent && element.local !== "p" && !/(Start|End)$/.test(element.local);
    if (parent && (element === parent || interrupts || element.local === "tblPr")) this.flush();
  }

  add(read: ReadParagraph): void {
    const { followsCode, skipHidden } = this;
    const options = { lookOf: read.traits.lookOf, staysWhole: read.staysWhole, skipHidden, followsCode };
    const last = this.waiting.at(-1);
    const previous = last?.element.parent === read.element.parent ? last : undefined;
    const capped =
      previous && isDropCap(previous.element) && joinDropCap(previous.items, read.items, options);
    const typed = capped ? capped.rest : readTypedRuns(read.items, options);
    const paragraph = { typed, startsCode: Boolean(typed.isCode) && !followsCode, ...read };
    // A listing goes on past an empty line.
    if (read.items.length > 0) this.followsCode = Boolean(typed.isCode);
    if (capped) {
      this.waiting.pop();
      this.flush();
      this.take([{ ...previous, typed: { runs: capped.cap, others: [] } }, paragraph]);
      return;
    }
    const goesOn = previous && mayContinue(lineOfParagraph(previous), lineOfParagraph(paragraph));
    if (!goesOn) this.flush();
    this.waiting.push(paragraph);
  }

  flush(): void {
    for (const sentence of groupLines(this.waiting.splice(0), lineOfParagraph)) {
      joinParagraphs(sentence.map(({ typed }) => typed));
      this.take(sentence);
    }
  }
}
