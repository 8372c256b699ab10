import { InlineBuilder, needsRemoteReading, type Segment, stripTags, type TextRegion } from "@isoglot/model";
import { splitAtAddresses } from "@isoglot/text";

const WORD = /\p{L}[\p{L}\p{M}]|\p{Lo}/u;

/** Makes an `<x/>` of each web or mail address. The tags are their texts. */
export function tagAddresses(text: string): { text: string; tags: string[] } {
  const builder = new InlineBuilder<string>((literal) => literal);
  for (const [index, piece] of splitAtAddresses(text).entries()) {
    if (index % 2) builder.atom(piece);
    else builder.text(piece);
  }
  return builder.finish();
}

/** Nothing where a region holds no words, as with a price, a page number or an address alone. */
export function regionSegment(
  region: Pick<TextRegion, "text" | "kept">,
  id: string,
  place: string,
  numbered: boolean,
): Segment | undefined {
  // A list beside the picture covers nothing, so a doubtful reading can do no harm there.
  if (region.kept && !(numbered && region.kept === "doubtful")) return undefined;
  const { text } = tagAddresses(region.text);
  if (!WORD.test(stripTags(text, " "))) return undefined;
  const wantsReading = numbered && needsRemoteReading(text);
  return { id, text, place, fromOcr: true, ...(wantsReading && { wantsReading }) };
}
