import { foldKey } from "@isoglot/model";
import type { Needs } from "./dependencies.js";

/**
 * The texts that meet a value which a formula joins, as "2024|North" meets `A1&"|"&B1`. The two stay
 * equal if both are translated part by part, and no translation brings in a mark of its own.
 */
export class Compounds {
  private readonly marks: string;
  private readonly mark: RegExp;
  private readonly texts: Set<string>;
  private readonly parts: Set<string>;

  constructor({ texts, marks }: Needs["compounds"]) {
    this.marks = marks;
    this.mark = new RegExp(`([${marks.replace("-", "\\-")}])`);
    this.texts = new Set(texts.filter((text) => this.mark.test(text)).map(foldKey));
    this.parts = new Set(texts.flatMap((text) => this.partsOf(text)).map(foldKey));
  }

  /** Its parts, with the marks between them; nothing for a text that is translated whole. */
  split(text: string): string[] | undefined {
    return this.mark.test(text) && this.texts.has(foldKey(text)) ? text.split(this.mark) : undefined;
  }

  partsOf(text: string): string[] {
    return this.split(text)?.filter((_, index) => index % 2 === 0) ?? [text];
  }

  /** The marks that a text's translation must not hold. */
  marksAround(text: string): string {
    return this.parts.has(foldKey(text)) ? this.marks : "";
  }
}
