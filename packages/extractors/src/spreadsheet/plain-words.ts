import { InlineBuilder } from "@isoglot/model";
import { ADDRESS } from "../ooxml/tidy-runs.js";

/** Adds text in which each web or mail address is an `<x/>`. */
export function addPlainWords<Tag>(
  builder: InlineBuilder<Tag>,
  text: string,
  tagOf: (address: string) => Tag,
): void {
  for (const [index, piece] of text.split(ADDRESS).entries()) {
    if (index % 2) builder.atom(tagOf(piece));
    else builder.text(piece);
  }
}

/** A text without formatting as a segment's text, and what each of its `<x/>` stands for. */
export function tagPlainText(text: string): { text: string; tags: string[] } {
  const builder = new InlineBuilder<string>((literal) => literal);
  addPlainWords(builder, text, (address) => address);
  return builder.finish();
}
