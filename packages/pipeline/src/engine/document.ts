import {
  type InnerSource,
  joinPlaces,
  type Layout,
  type Segment,
  type Translations,
  type Usage,
  type Warning,
} from "@isoglot/model";

/** With the source bytes it is all that is needed to translate and render, here or elsewhere. */
export interface ExtractedDocument {
  version: 1;
  mime: string;
  /** The source language. */
  from?: string;
  /** Its own, and then those of its inner documents. */
  segments: Segment[];
  layout: Layout;
  warnings: Warning[];
  /** What the models that read it cost, where any did. */
  usage?: Usage;
  inner?: InnerDocument[];
}

export interface InnerDocument extends InnerSource {
  document: ExtractedDocument;
}

export const outerId = ({ id }: InnerSource, segment: string) => (id ? `${id}!${segment}` : segment);

/** An inner document's segments as the outer one lists them. */
export function outerSegments(inner: InnerDocument): Segment[] {
  return inner.document.segments.map((segment) => ({
    ...segment,
    id: outerId(inner, segment.id),
    place: joinPlaces(inner.place, segment.place),
  }));
}

export function outerWarnings(inner: InnerSource, warnings: readonly Warning[]): Warning[] {
  return warnings.map(({ place, segment, ...warning }) => {
    const where = joinPlaces(inner.place, place);
    return {
      ...warning,
      ...(where && { place: where }),
      ...(segment && { segment: outerId(inner, segment) }),
    };
  });
}

export function innerTranslations(inner: InnerDocument, translations: Translations): Translations {
  const own: Translations = {};
  for (const { id } of inner.document.segments) {
    const translation = translations[outerId(inner, id)];
    if (translation) own[id] = translation;
  }
  return own;
}

export function ownSegments({ segments, inner = [] }: ExtractedDocument): Segment[] {
  const others = inner.reduce((sum, { document }) => sum + document.segments.length, 0);
  return others === 0 ? segments : segments.slice(0, -others);
}

/** The language of each segment that lies in an inner document with a language of its own, by the segment's id. */
export function innerLanguages({ inner = [] }: ExtractedDocument): Map<string, string | undefined> {
  const languages = new Map<string, string | undefined>();
  for (const each of inner) {
    const deeper = innerLanguages(each.document);
    for (const { id } of each.document.segments)
      languages.set(outerId(each, id), deeper.get(id) ?? each.document.from);
  }
  return languages;
}
