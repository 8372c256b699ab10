import {
  type Content,
  type Fit,
  type Hooks,
  noUsage,
  type Rendered,
  type RenderInput,
  type Settings,
  type Translations,
  type Usage,
  type Warning,
} from "@isoglot/model";
import { isSameContent, loadContent } from "@isoglot/platform/content";
import type { Meter } from "@isoglot/translator";
import type { Source } from "../formats/detect.js";
import { resolveFormat } from "../formats/table.js";
import type { Session } from "../session.js";
import type { StageHooks, Stages } from "../stages/stages.js";
import {
  type ExtractedDocument,
  type InnerDocument,
  innerTranslations,
  outerWarnings,
  ownSegments,
} from "./document.js";
import { innerSettings, sourceOfInner } from "./extract.js";
import { innerFailure, naming } from "./failures.js";
import { settleFits } from "./fitting.js";
import { printToPdf } from "./output.js";
import { sayOnce } from "./say-once.js";

/** What a file and all its inner documents share. */
interface Writing {
  stages: Stages;
  hooks: StageHooks;
  settings: Settings;
  target: string;
  /** Documents that have been measured with the very translations that they are to be rendered with. */
  measured?: Measures;
}

/** How each of a file's documents fits. Each names segments by its own ids. */
export type Measures = Map<ExtractedDocument, Fit[]>;

function taskOf(
  { settings, target }: Writing,
  source: Source<Content>,
  document: ExtractedDocument,
  translations: Translations,
) {
  const { mime, from, layout } = document;
  const input = { bytes: source.bytes, layout, segments: ownSegments(document), translations };
  return { mime, name: source.name, from, settings, target, input };
}

async function measure(writing: Writing, task: ReturnType<typeof taskOf>): Promise<Fit[]> {
  if (!resolveFormat(task.mime).measured) return [];
  return writing.stages.run({ stage: "measure", ...task }, writing.hooks);
}

/** An inner document that names no language is in that of the outer one. */
const inLanguageOf = (outer: ExtractedDocument, { document }: InnerDocument) => ({
  ...document,
  from: document.from ?? outer.from,
});

async function measureInner(
  writing: Writing,
  outer: ExtractedDocument,
  translations: Translations,
  found: Measures,
) {
  for (const inner of outer.inner ?? []) {
    const within = { ...writing, settings: innerSettings(writing.settings, inner) };
    if (inner.document.segments.length === 0) continue;
    const [document, own] = [inLanguageOf(outer, inner), innerTranslations(inner, translations)];
    try {
      found.set(inner.document, await measure(within, taskOf(within, sourceOfInner(inner), document, own)));
    } catch {
      // Rendering measures it again, and reports the failure.
      writing.hooks.signal?.throwIfAborted();
    }
    await measureInner(within, document, own, found);
  }
}

async function renderInner(writing: Writing, outer: ExtractedDocument, translations: Translations) {
  const changed: RenderInput["inner"] = new Map();
  const warnings: Warning[] = [];
  for (const inner of outer.inner ?? []) {
    if (inner.document.segments.length === 0) continue;
    const document = inLanguageOf(outer, inner);
    const settings = innerSettings(writing.settings, inner);
    try {
      const own = innerTranslations(inner, translations);
      const {
        bytes,
        sidecars,
        warnings: found,
      } = await render(
        { ...writing, settings },
        sourceOfInner(inner),
        document,
        own,
        writing.measured?.get(inner.document),
      );
      if (sidecars?.length || !isSameContent(bytes, inner.bytes)) changed.set(inner.id, { bytes, sidecars });
      warnings.push(...outerWarnings(inner, found));
    } catch (thrown) {
      warnings.push(innerFailure(thrown, inner));
    }
  }
  return { changed, warnings };
}

async function render<C extends Content>(
  writing: Writing,
  source: Source<C>,
  document: ExtractedDocument,
  translations: Translations,
  measured?: Fit[],
): Promise<Rendered<C>> {
  const inner = await renderInner(writing, document, translations);
  const task = taskOf(writing, source, document, translations);
  const needsFits = resolveFormat(task.mime).measured === true;
  // It is too late to ask for shorter wording, so no renderer need work out budgets.
  const final = { ...task, settings: { ...task.settings, shorten: false } };
  const { fits, warnings } = settleFits(measured ?? (needsFits ? await measure(writing, final) : []));
  const rendered = await writing.stages.run(
    { stage: "render", ...task, input: { ...task.input, fits, inner: inner.changed } },
    writing.hooks,
  );
  return { ...(rendered as Rendered<C>), warnings: [...inner.warnings, ...rendered.warnings, ...warnings] };
}

interface Order {
  to: string;
  translations: Translations;
  measured?: Measures;
}

function openWriting(session: Session, { to: target, measured }: Order, { signal, onProgress }: Hooks) {
  const { stages, settings } = session;
  const meter: Meter = { usage: noUsage(), warnings: [] };
  const hooks = { signal, onProgress, services: session.services(meter, signal) };
  const writing: Writing = { stages, hooks, settings, target, measured };
  return { writing, usage: meter.usage };
}

/** How a set of translations fits a file and the documents inside it. */
export async function measureDocument(
  session: Session,
  source: Source<Content>,
  document: ExtractedDocument,
  order: Order,
  hooks: Hooks,
): Promise<{ measured: Measures; usage: Usage }> {
  const { writing, usage } = openWriting(session, order, hooks);
  const task = taskOf(writing, source, document, order.translations);
  const measured: Measures = new Map([[document, await naming(source.name, () => measure(writing, task))]]);
  await measureInner(writing, document, order.translations, measured);
  return { measured, usage };
}

/** Measures and renders any set of translations, with no OCR and no call to a translation provider. */
export async function renderDocument<C extends Content>(
  session: Session,
  source: Source<C>,
  document: ExtractedDocument,
  order: Order,
  hooks: Hooks = {},
): Promise<Rendered<C> & { usage: Usage }> {
  const { writing, usage } = openWriting(session, order, hooks);
  const rendered = await naming(source.name, () =>
    render(writing, source, document, order.translations, order.measured?.get(document)),
  );
  rendered.warnings = sayOnce(session, rendered.warnings);
  if (session.settings.output_format !== "pdf") return { ...rendered, usage };
  const bytes = await naming(source.name, async () =>
    printToPdf(await loadContent(rendered.bytes), resolveFormat(document.mime), hooks.signal),
  );
  return { ...rendered, bytes, usage };
}
