// What the engine makes of a picture inside a document, once it has been read.
import { type InnerSource, stripTags, type Warning } from "@isoglot/model";
import type { ExtractedDocument } from "./document.js";

/** A name and a motto. */
const MOST_LOGO_WORDS = 4;
/** OCR finds a letter or two in any photograph. */
const WORD = /\p{L}{3}|\p{Lo}{2}/u;

/** Why a picture keeps its bytes, as the warnings that say so; or nothing where it is to be translated. */
export function reasonToKeep(
  { picture, place }: InnerSource,
  { segments, warnings }: ExtractedDocument,
): Warning[] | undefined {
  if (!picture) return undefined;
  const text = segments.map((segment) => stripTags(segment.text)).join(" ");
  if (!WORD.test(text))
    return warnings
      .filter(({ code }) => code !== "no-text")
      .map(({ segment, ...warning }) => ({ ...warning, place }));
  const words = text.match(/\p{Lo}{1,3}|\p{L}+/gu) ?? [];
  if (!picture.mayBeLogo || words.length > MOST_LOGO_WORDS) return undefined;
  return [
    {
      code: "text-kept",
      message: `The picture that says "${text}" was taken for a logo, and is kept.`,
      place,
    },
  ];
}
