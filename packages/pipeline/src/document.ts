import {
  type Content,
  type Hooks,
  IsoglotError,
  isLoss,
  type Layout,
  type Rendered,
  resolveLanguage,
  type Segment,
  type Settings,
  type Sidecar,
  segmentsFor,
  type Translations,
  toIsoglotError,
  type Usage,
  type Warning,
} from "@isoglot/model";
import type { SegmentCounts, TranslateRequest } from "@isoglot/translator/contract";
import { detectFormat, type Source } from "./formats/detect.js";
import type { Session } from "./session.js";

/** Plain JSON. With the source bytes it is all that is needed to translate and render, here or elsewhere. */
export interface ExtractedDocument {
  version: 1;
  mime: string;
  /** The source language. */
  from?: string;
  segments: Segment[];
  layout: Layout;
  warnings: Warning[];
}

/** What became of one input in one language. */
export interface Report {
  /** `partial` when some text stayed in the source language; the warnings say which. */
  status: "complete" | "partial";
  mime: string;
  from?: string;
  to: string;
  provider: string;
  model?: string;
  segments: SegmentCounts;
  /** The glossary terms that applied. */
  terms: string[];
  usage: Usage;
  warnings: Warning[];
}

export interface TranslatedDocument<C extends Content = Uint8Array> {
  report: Report;
  translations: Translations;
  /** In a dry run, the source. */
  bytes: C | Uint8Array;
  sidecars: Sidecar[];
  /** Those of the report's warnings that rendering again would replace. */
  renderWarnings: Warning[];
}

export interface ExtractOptions extends Hooks {
  targets?: string[];
  /** The source language, where the settings name none: from the file's name, say. */
  from?: string;
  /** Set to false to save the detector's start-up where nothing needs the source language. */
  detectLanguage?: boolean;
}

export interface DocumentOptions extends Omit<TranslateRequest, "from" | "to"> {
  /** Translations that are already settled, and so are not sent. */
  known?: Translations;
}

export function sourceLanguageOf({ from }: Pick<Settings, "from">): string | undefined {
  return from && from.toLowerCase() !== "auto" ? resolveLanguage(from) : undefined;
}

/** Failures of the run as a whole. They are no fault of one file, and every other file would meet them too. */
export function stopsRun({ code }: IsoglotError): boolean {
  return [
    "cancelled",
    "provider-auth",
    "provider-credit",
    "no-provider",
    "invalid-glossary",
    "invalid-setting",
  ].includes(code);
}

async function naming<Result>({ name }: Source<Content>, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (thrown) {
    const error = toIsoglotError(thrown);
    if (!name || stopsRun(error)) throw error;
    throw new IsoglotError(error.code, `${name}: ${error.message}`, { cause: error.cause ?? error });
  }
}

export function extractDocument(
  session: Session,
  source: Source<Content>,
  options: ExtractOptions = {},
): Promise<ExtractedDocument> {
  const { settings, stages } = session;
  const { targets = [] } = options;
  const given = sourceLanguageOf(settings) ?? options.from;
  return naming(source, async () => {
    if (source.bytes.length > settings.max_file_mb * 2 ** 20) {
      throw new IsoglotError(
        "limit-exceeded",
        `The file is larger than the limit of ${settings.max_file_mb} MB.`,
      );
    }
    const { format, warnings } = await detectFormat(source, settings);
    const task = { mime: format.mime, name: source.name, from: given, settings };
    if (format.binary && !session.dryRun)
      for (const target of targets) await stages.check({ ...task, target }, options);
    const extraction = await stages.extract({ ...task, bytes: source.bytes, targets }, options);
    const { segments, layout } = extraction;
    let from = given ?? extraction.language;
    if (!from && options.detectLanguage !== false) {
      const { detectDocumentLanguage } = await import("@isoglot/platform/detect-language");
      from = await detectDocumentLanguage(segments.map(({ text }) => text));
    }
    return {
      version: 1,
      mime: format.mime,
      from,
      segments,
      layout,
      warnings: [...warnings, ...extraction.warnings],
    };
  });
}

/** Renders any set of translations, with no OCR and no call to a translation provider. */
export function renderDocument<C extends Content>(
  session: Session,
  source: Source<C>,
  document: ExtractedDocument,
  translated: { to: string; translations: Translations },
  hooks: Hooks = {},
): Promise<Rendered<C>> {
  const { mime, from, layout, segments } = document;
  const input = { bytes: source.bytes, layout, segments, translations: translated.translations };
  const task = { mime, name: source.name, from, settings: session.settings, target: translated.to, input };
  return naming(source, () => session.stages.render(task, hooks) as Promise<Rendered<C>>);
}

/** A file that comes back as it went in is never called translated without a word. */
function unchangedWarnings(
  document: ExtractedDocument,
  sent: Segment[],
  translations: Translations,
): Warning[] {
  if (document.segments.length === 0) {
    if (document.warnings.some(({ code }) => code === "no-text")) return [];
    return [{ code: "no-text", message: "No text to translate was found." }];
  }
  if (sent.length === 0 || sent.some(({ id, text }) => translations[id]?.text !== text)) return [];
  return [{ code: "nothing-changed", message: "Every segment came back as it was sent." }];
}

export async function translateDocument<C extends Content>(
  session: Session,
  source: Source<C>,
  document: ExtractedDocument,
  to: string,
  { known = {}, ...request }: DocumentOptions = {},
): Promise<TranslatedDocument<C>> {
  const { mime, from } = document;
  const needed = segmentsFor(document.segments, to);
  const sent = needed.filter(({ id }) => !Object.hasOwn(known, id));
  const translator = await session.translator();
  if (sent.length > 0) session.announce(translator.engine.notice);
  const outcome = await naming(source, () => translator.translate(sent, { ...request, from, to }));
  const translations = { ...outcome.translations, ...known };
  const rendered: Rendered<C> = session.dryRun
    ? { bytes: source.bytes, warnings: [] }
    : await renderDocument(session, source, document, { to, translations }, request);

  const warnings = [
    ...document.warnings,
    ...outcome.warnings,
    ...rendered.warnings,
    ...unchangedWarnings(document, sent, translations),
  ];
  const { counts, terms, usage } = outcome;
  const report: Report = {
    status: counts.failed > 0 || warnings.some(isLoss) ? "partial" : "complete",
    mime,
    from,
    to,
    provider: translator.engine.provider,
    model: translator.engine.model,
    segments: {
      ...counts,
      total: needed.length,
      remembered: counts.remembered + needed.length - sent.length,
    },
    terms,
    usage,
    warnings,
  };
  const { bytes, sidecars = [], warnings: renderWarnings } = rendered;
  return { report, translations, bytes, sidecars, renderWarnings };
}
