import type { PictureLayout, PicturePage, PictureRegion, Segment, TextRegion } from "@isoglot/model";
import { regionSegment, tagAddresses } from "@isoglot/page/ocr";
import { joinLines } from "@isoglot/text";

/** The regions of each paragraph: more than one where it runs on into the next column. */
function paragraphsOf(regions: readonly TextRegion[]): TextRegion[][] {
  const paragraphs: TextRegion[][] = [];
  for (const region of regions) {
    if (!region.runsOn) paragraphs.push([]);
    paragraphs.at(-1)?.push(region);
  }
  return paragraphs;
}

export function toSegments(
  pages: readonly PicturePage[],
  placeOf: (page: number) => string | undefined,
  numbered: boolean,
): { segments: Segment[]; layout: PictureLayout } {
  const segments: Segment[] = [];
  const layout: PictureLayout = { kind: "page", medium: "picture", pages: [], atoms: {} };
  for (const [page, { regions, perspective }] of pages.entries()) {
    const placed = paragraphsOf(regions).flatMap((parts, index): PictureRegion[] => {
      const text = joinLines(parts.map((part) => part.text));
      const place = [placeOf(page), `region ${index + 1}`].filter(Boolean).join(", ");
      const segment = regionSegment(
        { text, kept: parts[0]?.kept },
        `${page + 1}.${index + 1}`,
        place,
        numbered,
      );
      if (!segment) return parts;
      segments.push(segment);
      const { tags } = tagAddresses(text);
      if (tags.length > 0) layout.atoms[segment.id] = tags;
      return parts.map((part) => ({ ...part, segment: segment.id }));
    });
    layout.pages.push({ regions: placed, ...(perspective && { perspective }) });
  }
  return { segments, layout };
}
