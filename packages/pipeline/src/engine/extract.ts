import { posix } from "node:path";
import {
  type Content,
  type Hooks,
  type InnerSource,
  IsoglotError,
  noUsage,
  resolveLanguage,
  type Segment,
  type Settings,
  toIsoglotError,
  type Warning,
} from "@isoglot/model";
import type { Meter } from "@isoglot/translator";
import { detectFormat, type Source } from "../formats/detect.js";
import type { Format } from "../formats/format.js";
import { languageOfPath } from "../formats/locale-paths.js";
import { ignoredOptions } from "../formats/options.js";
import { formatOfName, resolveFormat, ZIP } from "../formats/table.js";
import type { Session } from "../session.js";
import { type ExtractedDocument, type InnerDocument, outerSegments, outerWarnings } from "./document.js";
import { innerFailure, naming } from "./failures.js";
import { settleOutput } from "./output.js";
import { reasonToKeep } from "./pictures.js";
import { sayOnce } from "./say-once.js";

/** For all that lies inside one file, at any depth. */
const INNER_LIMITS = {
  depth: 4,
  documents: 10_000,
  mostMb: 1000,
  /** Real documents shrink to a hundredth at best, so more than this many times the file's size is a bomb, */
  ratio: 200,
  /** unless it is this little. */
  leastMb: 64,
};

export interface ExtractOptions extends Hooks {
  targets?: string[];
  /** The source language, where the settings name none and it is known from elsewhere than the file. */
  from?: string;
  /** Set to false to save the detector's start-up where nothing needs the source language. */
  detectLanguage?: boolean;
  /** The extension that the result is to have, with its dot. One that cannot be written is refused at once. */
  extension?: string;
  /** The formats of the other files in its folder. An option that one of them takes was meant for that one. */
  alongside?: readonly Format[];
}

/** What a file and all its inner documents share. */
interface Reading extends ExtractOptions {
  session: Session;
  meter: Meter;
  room: { bytes: number; documents: number };
}

export function sourceLanguageOf({ from }: Pick<Settings, "from">): string | undefined {
  return from && from.toLowerCase() !== "auto" ? resolveLanguage(from) : undefined;
}

/** The source language as far as it is known before a file is read: from the user, or from the file's path. */
export function statedLanguage(
  settings: Settings,
  { path, name }: Source<Content>,
  from?: string,
): string | undefined {
  return sourceLanguageOf(settings) ?? from ?? languageOfPath(path ?? name ?? "");
}

/** What the user says of a file's format is not said of those inside it. */
export const innerSettings = (settings: Settings, { picture }: InnerSource): Settings => ({
  ...settings,
  format: undefined,
  force: false,
  output_format: undefined,
  ...(picture && { layout: "replace", ocr: { ...settings.ocr, debug: false } }),
});

export const sourceOfInner = ({ bytes, path }: InnerSource): Source => ({
  bytes,
  path,
  name: posix.basename(path),
});

function takeRoom({ room }: Reading, sources: readonly InnerSource[], depth: number): void {
  room.documents -= sources.length;
  for (const { bytes } of sources) room.bytes -= bytes.length;
  const { depth: deepest, documents } = INNER_LIMITS;
  const excess =
    (depth > deepest && `It has files inside files beyond the limit of ${deepest} levels.`) ||
    (room.documents < 0 && `It holds more than the limit of ${documents} documents.`) ||
    (room.bytes < 0 && "The files inside it take more room than the limit for a file of its size.");
  if (excess) throw new IsoglotError("limit-exceeded", excess);
}

async function readInner(reading: Reading, sources: readonly InnerSource[], outers: readonly string[]) {
  takeRoom(reading, sources, outers.length);
  const read = new Map<InnerSource, InnerDocument>();
  const warnings: Warning[] = [];
  // Archives go first, so that a bomb is refused before any slow work is done.
  const rank = ({ path }: InnerSource) => Number(formatOfName(path) !== ZIP);
  for (const inner of sources.toSorted((a, b) => rank(a) - rank(b))) {
    try {
      const settings = innerSettings(reading.session.settings, inner);
      const own = inner.isPart ? { ...reading, detectLanguage: false } : reading;
      const document = await readDocument(own, sourceOfInner(inner), outers, settings);
      const kept = reasonToKeep(inner, document);
      if (kept) {
        warnings.push(...kept);
        continue;
      }
      read.set(inner, { ...inner, document });
      warnings.push(
        ...outerWarnings(
          inner,
          document.warnings.filter(({ code }) => code !== "no-text" || !inner.id),
        ),
      );
    } catch (thrown) {
      if (toIsoglotError(thrown).code === "limit-exceeded" && !inner.picture)
        return naming(inner.id, () => Promise.reject(thrown));
      warnings.push(innerFailure(thrown, inner));
    }
  }
  return { inner: sources.flatMap((source) => read.get(source) ?? []), warnings };
}

async function detectLanguage(segments: readonly Segment[]): Promise<string | undefined> {
  const { detectDocumentLanguage } = await import("@isoglot/text/language");
  return detectDocumentLanguage(segments.map(({ text }) => text));
}

/** The formats of a file and of the documents inside it. Pictures have options of their own. */
function formatsIn({ mime, inner = [] }: ExtractedDocument): Format[] {
  return [
    resolveFormat(mime),
    ...inner.flatMap(({ document, picture }) => (picture ? [] : formatsIn(document))),
  ];
}

/** `outers` are the MIME types of the files that this one lies in, the nearest last. */
async function readDocument(
  reading: Reading,
  source: Source<Content>,
  outers: readonly string[],
  given: Settings,
): Promise<ExtractedDocument> {
  const { session, targets = [], signal, onProgress } = reading;
  const stated = statedLanguage(given, source, reading.from);
  const { format, warnings } = await detectFormat(source, given);
  const { settings } =
    outers.length > 0
      ? { settings: given }
      : (await settleOutput(session, source, format, reading.extension)).session;
  const { mime } = format;
  const task = { mime, name: source.name, from: stated, settings };
  const hooks = { signal, onProgress, services: session.services(reading.meter, signal) };
  const nesting = { within: outers.at(-1), room: reading.room.bytes };
  const extraction = await session.stages.run(
    {
      stage: "extract",
      ...task,
      ...nesting,
      bytes: source.bytes,
      targets,
      checksTargets: format.binary && !session.dryRun,
      site: source.site,
      onlyKeys: source.onlyKeys,
    },
    hooks,
  );
  let from = stated ?? extraction.language;
  // OCR does better when it is told the language, and pictures are in that of the text round them.
  const hasPictures = extraction.inner?.some(({ picture }) => picture);
  if (hasPictures) from ??= await detectLanguage(extraction.segments);
  const nested = extraction.inner?.length
    ? await readInner(hasPictures ? { ...reading, from } : reading, extraction.inner, [...outers, mime])
    : undefined;
  const segments = extraction.segments.concat(nested?.inner.flatMap(outerSegments) ?? []);
  if (!from && reading.detectLanguage !== false) {
    // A mail is in the language of its body, whatever is attached.
    const own = extraction.segments.concat(
      nested?.inner.flatMap(({ isPart, document }) => (isPart ? document.segments : [])) ?? [],
    );
    from = await detectLanguage(own.length > 0 ? own : segments);
  }
  return {
    version: 1,
    mime,
    from,
    segments,
    layout: extraction.layout,
    warnings: [...warnings, ...extraction.warnings, ...(nested?.warnings ?? [])],
    ...(nested && { inner: nested.inner }),
  };
}

/** Reads a file, and each file inside it. */
export function extractDocument(
  session: Session,
  source: Source<Content>,
  options: ExtractOptions = {},
): Promise<ExtractedDocument> {
  const { max_file_mb: limit } = session.settings;
  const megabytes = source.bytes.length / 2 ** 20;
  return naming(source.name, async () => {
    if (megabytes > limit)
      throw new IsoglotError("limit-exceeded", `The file is larger than the limit of ${limit} MB.`);
    const { mostMb, leastMb, ratio, documents } = INNER_LIMITS;
    const room = { documents, bytes: Math.min(mostMb, Math.max(leastMb, ratio * megabytes)) * 2 ** 20 };
    const meter: Meter = { usage: noUsage(), warnings: [] };
    const document = await readDocument({ ...options, session, meter, room }, source, [], session.settings);
    document.warnings = sayOnce(session, document.warnings);
    document.warnings.push(
      ...meter.warnings,
      ...ignoredOptions(session.settings, [...formatsIn(document), ...(options.alongside ?? [])]),
    );
    return meter.usage.requests > 0 ? { ...document, usage: meter.usage } : document;
  });
}
