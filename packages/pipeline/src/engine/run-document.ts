import {
  addUsage,
  type Content,
  groupBy,
  noUsage,
  once,
  type Progress,
  type Segment,
  segmentsFor,
  withoutLeftOut,
} from "@isoglot/model";
import type { Source } from "../formats/detect.js";
import { planOutput } from "../formats/outputs.js";
import { formatOfName, resolveFormat } from "../formats/table.js";
import type { Session } from "../session.js";
import { type ExtractedDocument, innerLanguages } from "./document.js";
import { extractDocument, statedLanguage } from "./extract.js";
import { naming } from "./failures.js";
import { settleOutput } from "./output.js";
import { quoting } from "./quoting.js";
import { renderDocument } from "./render.js";
import { reportOn } from "./report.js";
import type { Destination, Route, Supplied, TranslatedDocument, Wanted } from "./route.js";
import { NOT_SHORTENED, shortenToFit, stillTrue } from "./shortening.js";

/** Asks the session's translator, once for each language that the document's parts are in. */
export async function askTranslator(
  session: Session,
  segments: Segment[],
  { document, ...request }: Omit<Wanted, "source">,
): Promise<Supplied> {
  const translator = await session.translator();
  if (segments.length > 0) session.announce(translator.engine.notice);
  const languages = innerLanguages(document);
  const groups = groupBy(segments, ({ id }) => languages.get(id) ?? document.from);
  const outcomes = await Promise.all(
    [...groups].map(([from, own]) =>
      translator.translate(own, { ...request, from, whole: withoutLeftOut(document.segments) }),
    ),
  );
  const usage = noUsage();
  for (const outcome of outcomes) addUsage(usage, outcome.usage);
  const count = (kind: "translated" | "skipped" | "failed") =>
    outcomes.reduce((sum, { counts }) => sum + counts[kind], 0);
  const [first, ...others] = outcomes.map(({ translations }) => translations);
  return {
    translations: Object.assign(first ?? {}, ...others),
    warnings: outcomes.flatMap(({ warnings }) => warnings),
    provider: translator.engine.provider,
    model: translator.engine.model,
    counts: { translated: count("translated"), skipped: count("skipped"), failed: count("failed") },
    terms: [...new Set(outcomes.flatMap(({ terms }) => terms))],
    brief: outcomes.find(({ brief }) => brief)?.brief,
    usage,
  };
}

/**
 * Takes a file through every stage, into each target language. It is read once for all of them, and only if one
 * needs it. The results are in the order of the targets, and each succeeds or fails by itself.
 */
export function runDocument<C extends Content, Result>(
  session: Session,
  source: Source<C>,
  route: Route<C, Result>,
): Promise<Result>[] {
  const { targets, signal, supplier, checkpoints } = route;
  const { dryRun } = session;
  let isRead = false;
  let isReadingCounted = false;
  /** The outputs of one file differ in their language, and not in their extension. */
  let extension: string | undefined;

  const read = once(async () => {
    isRead = true;
    const kept = await checkpoints?.load();
    if (kept) return kept;
    const document = await extractDocument(session, source, { ...route, extension });
    await checkpoints?.save(document);
    return document;
  });

  const delegated = once(async () => {
    const from = statedLanguage(session.settings, source, route.from);
    if (!supplier?.delegate) return undefined;
    const format = formatOfName(source.name ?? "");
    const output = format && extension ? planOutput(format, source.name, extension).format : undefined;
    return supplier.delegate(source, { targets, from, output, signal, onProgress: route.onProgress });
  });

  async function translate(
    document: ExtractedDocument,
    to: string,
    destination: Destination<C, Result>,
  ): Promise<TranslatedDocument<C>> {
    const { known = {}, onTranslation, streaming } = destination;
    const hooks = { signal, onProgress: (progress: Progress) => route.onProgress?.(progress, to) };
    const output = await naming(source.name, () =>
      settleOutput(session, source, resolveFormat(document.mime), destination.extension),
    );
    const needed = segmentsFor(document.segments, to);
    const sent = needed.filter(({ id }) => !Object.hasOwn(known, id));
    const wanted = { ...hooks, document, to, known, onTranslation, streaming };
    const answered = supplier
      ? await supplier.translate(sent, { ...wanted, source })
      : await naming(source.name, () => askTranslator(session, sent, wanted));
    // A copy of a large workbook's translations takes tens of megabytes.
    const drafts =
      Object.keys(known).length > 0 ? { ...known, ...answered.translations } : answered.translations;
    // What a supplier gives is a person's work, or was shortened when it was first translated.
    const { shorter, measured, usage } =
      supplier || dryRun ? NOT_SHORTENED : await shortenToFit(output.session, source, drafts, wanted);
    const translations = Object.assign(drafts, shorter);
    const quoted = quoting(document.segments, translations);
    const supplied = { ...answered, warnings: quoted(stillTrue(answered.warnings, shorter)) };
    const rendered = dryRun
      ? undefined
      : await renderDocument(output.session, source, document, { to, translations, measured }, hooks);
    const { bytes = source.bytes, sidecars = [] } = rendered ?? {};
    const renderWarnings = [...quoted(rendered?.warnings ?? []), ...output.warnings];
    // Reading was paid for once, so one language's report counts it.
    const stageUsage = [usage, rendered?.usage, isReadingCounted ? undefined : document.usage];
    isReadingCounted = true;
    const report = reportOn({ document, to, needed, sent, supplied, renderWarnings, stageUsage, dryRun });
    if (output.format) report.output = output.format;
    return { report, translations, bytes, sidecars, renderWarnings };
  }

  return targets.map(async (to, index) => {
    const destination = await route.open(to, read);
    if ("settled" in destination) return destination.settled;
    extension ??= destination.extension;
    const elsewhere = isRead ? undefined : await (await delegated())?.[index];
    return destination.write(
      (elsewhere as TranslatedDocument<C> | undefined) ?? (await translate(await read(), to, destination)),
    );
  });
}

/** The destination of a route that only wants the results in memory. */
export const inMemory = async <C extends Content>(): Promise<Destination<C, TranslatedDocument<C>>> => ({
  write: (translated) => translated,
});
