import { InlineBuilder, needsRemoteReading, type Segment, stripTags, type TextRegion } from "@isoglot/model";

const ADDRESS = /((?:https?:\/\/|www\.|[\w.+-]{1,64}@[\w-]+\.)[\w./?=&%#~+:-]*[\w/])/;
const WORD = /\p{L}[\p{L}\p{M}]|\p{Lo}/u;

/** Makes an `<x/>` of each web or mail address. The tags are their texts. */
export function tagAddresses(text: string): { text: string; tags: string[] } {
  const builder = new InlineBuilder<string>((literal) => literal);
  for (const [index, piece] of text.split(ADDRESS).entries()) {
    if (index % 2) builder.atom(piece);
    else builder.text(piece);
  }
  return builder.finish();
}

/** Nothing where a region holds no words, as with a price, a page number or an address alone. */
export function regionSegment(
  region: Pick<TextRegion, "text">,
  id: string,
  place: string,
  numbered: boolean,
): Segment | undefined {
  const { text } = tagAddresses(region.text);
  if (!WORD.test(stripTags(text, " "))) return undefined;
  const wantsReading = numbered && needsRemoteReading(text);
  return { id, text, place, fromOcr: true, ...(wantsReading && { wantsReading }) };
}
