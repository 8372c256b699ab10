import { InlineBuilder, type TagMarkup } from "@isoglot/model";
import type { StringValue } from "../messages/catalog.js";

/** A variable of a plural rule, as in `%#@files@`, and the count inside one. */
const SUBSTITUTION = /(%(?:\d+\$)?#@\w+@|%arg\b)/;
const ARGUMENT = /%(?:\d+\$)?[-+#0]*\d*(?:\.\d+)?(?:hh?|ll?|[qzt])?[@diufsSxX](?![a-z]{2})|%%/;

/** Only a string with arguments goes through `String(format:)`, where every percent sign counts. */
export function readFormatString(value: string): Pick<StringValue, "text" | "tags" | "syntax"> {
  const builder = new InlineBuilder<TagMarkup>((literal) => literal);
  const pieces = value.split(SUBSTITUTION);
  for (const [index, piece] of pieces.entries()) {
    if (index % 2) builder.atom(piece);
    else builder.text(piece);
  }
  return { ...builder.finish(), ...((pieces.length > 1 || ARGUMENT.test(value)) && { syntax: "printf" }) };
}
