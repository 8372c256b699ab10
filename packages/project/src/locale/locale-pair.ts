import { isUtf8 } from "node:buffer";
import { basename } from "node:path";
import { type DecodedCatalog, keyFilter, leavesOf, openCatalog } from "@isoglot/extractors/messages";
import {
  IsoglotError,
  isSameLanguage,
  type Segment,
  type Settings,
  type SpliceLayout,
  segmentsFor,
  type Translations,
  toIsoglotError,
} from "@isoglot/model";
import { type ExtractedDocument, type LocaleFormat, PO_MIME } from "@isoglot/pipeline";
import { readIfExists } from "@isoglot/platform/files";
import { indexTexts, spliceBytes } from "@isoglot/renderers/splice";
import type { KeyFacts } from "./judge-key.js";
import { type KeyRecord, type KeyRecords, type LockFiles, lockPathOf, recordsIn } from "./lock-file.js";
import { type KeyPlan, planKeys } from "./plan-keys.js";
import { type Settled, withoutSettled } from "./settled-keys.js";

export interface PairRequest {
  /** Absolute paths. They are equal where a bilingual file is filled in place. */
  input: string;
  output: string;
  /** The input's bytes. */
  bytes: Uint8Array;
  document: ExtractedDocument;
  to: string;
  settings: Settings;
  locks: LockFiles;
  /** The new translations are a person's, and replace those that Isoglot wrote. */
  isReviewed?: boolean;
  /** The keys that are known to stay. The document need not have their segments. */
  settled?: Settled;
}

/** A source file and its translation into one language, compared key by key. */
export interface LocalePair {
  /** Where its state is kept. A PO file shows its own state, and needs none. */
  lock?: string;
  /** The target's bytes, where there is one. */
  present?: Uint8Array;
  /** The target, where it is to be merged into. */
  existing?: DecodedCatalog;
  /** The language that the target turned out to be in, where that is another. */
  otherLanguage?: string;
  records: KeyRecords;
  segments: Segment[];
  plan: KeyPlan;
  read(bytes: Uint8Array): DecodedCatalog;
}

/** Stands in for the translation of segments that are not sent. */
export function asTheyAre(segments: readonly Segment[]): Translations {
  return Object.fromEntries(segments.map(({ id, text }) => [id, { text, origin: "existing" }]));
}

function readExisting(output: string, read: () => DecodedCatalog): DecodedCatalog {
  try {
    return read();
  } catch (thrown) {
    const { code, message } = toIsoglotError(thrown, "corrupt-file");
    const cure = "It was left as it is: correct it, or replace it with --no-merge.";
    throw new IsoglotError(code, `${basename(output)}: ${message} ${cure}`, { cause: thrown });
  }
}

export async function comparePair(
  format: LocaleFormat,
  { output, bytes, document, to, settings, locks, settled }: PairRequest,
  judge: (facts: KeyFacts) => KeyRecord | undefined,
): Promise<LocalePair> {
  const { catalogFormat } = await format.extractor();
  const { mime, from } = document;
  const layout = document.layout as SpliceLayout;
  // A target may have had to change to UTF-8; else it is in the source's encoding, or its own.
  const read = (content: Uint8Array, language: string | undefined = to) => {
    if (settled && content === settled.present) return withoutSettled(settled.existing, settled);
    if (settled && content === bytes) return withoutSettled(settled.source, settled);
    const encoding =
      isUtf8(content) || layout.encoding.name.startsWith("utf-") ? undefined : settings.encoding;
    return withoutSettled(openCatalog(catalogFormat, content, { mime, from: language, encoding }), settled);
  };

  const lock = mime === PO_MIME ? undefined : lockPathOf(settings, output, to);
  const recorded = lock === undefined ? undefined : locks.get(lock, output);
  const present = settled?.present ?? (await readIfExists(output));
  const hasContent =
    present !== undefined && (settled !== undefined || /[^\s\ufeff]/.test(present.toString()));
  const found = hasContent && settings.merge ? readExisting(output, () => read(present)) : undefined;
  const stated = found?.bilingual ? found.filledIn : found?.language;
  const isCopyOfSource = stated !== undefined && from !== undefined && isSameLanguage(stated, from);
  const language = recorded?.language ?? (isCopyOfSource && !found?.bilingual ? to : stated);
  const otherLanguage = found && language && !isSameLanguage(language, to) ? language : undefined;
  const existing = otherLanguage ? undefined : found;
  const records = recordsIn(existing && recorded?.keys);

  const segments = segmentsFor(document.segments, to);
  const untranslated = spliceBytes(bytes, layout, indexTexts(segments, asTheyAre(segments)), {
    from,
    target: to,
  });
  const worded = new Set(segments.map(({ context }) => context?.key));
  let sourceValues: Map<string, string | undefined> | undefined;
  const plan = planKeys({
    template: read(untranslated.bytes).root,
    existing: existing?.root,
    records,
    prunes: settings.prune,
    wants: keyFilter(settings),
    hasWords: (key) => worded.has(key),
    isSourceValue(key, value) {
      sourceValues ??= new Map(leavesOf(read(bytes, from).root).map((leaf) => [leaf.key, leaf.value]));
      return sourceValues.get(key) === value;
    },
    judge,
  });
  return {
    lock,
    present: hasContent ? present : undefined,
    existing,
    otherLanguage,
    records,
    segments,
    plan,
    read,
  };
}
