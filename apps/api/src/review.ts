// One output as a reviewer sees it: the machine's work, with a person's edits over it.
import { type Segment, segmentsFor, type Translations } from "@isoglot/model";
import type { StoredDocument } from "@isoglot/pipeline";
import { readStoredJson, type Service } from "@isoglot/queue";
import { type OutputName, readEdits, STORED, type StoredTranslations } from "@isoglot/queue/jobs";

export interface Review {
  /** Absent until the file has been read. */
  document?: StoredDocument;
  segments: Segment[];
  stored?: StoredTranslations;
  edits: Translations;
  /** What the file holds, or will once it is rendered. */
  translations: Translations;
}

export async function readReview({ store, redis }: Service, id: string, name: OutputName): Promise<Review> {
  const [document, stored, edits] = await Promise.all([
    readStoredJson<StoredDocument>(store, STORED.document(id, name.file)),
    readStoredJson<StoredTranslations>(store, STORED.translations(id, name.file, name.to)),
    readEdits(redis, id, name),
  ]);
  const segments = segmentsFor(document?.segments ?? [], name.to);
  return { document, segments, stored, edits, translations: { ...stored?.translations, ...edits } };
}
