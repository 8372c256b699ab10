// Between measuring and rendering: one round of asking for shorter wording where a translation does not fit.
import {
  addUsage,
  type Content,
  groupBy,
  isTight,
  stripTags,
  type Translations,
  type Usage,
  type Warning,
  withoutLeftOut,
} from "@isoglot/model";
import type { Source } from "../formats/detect.js";
import { resolveFormat } from "../formats/table.js";
import type { Session } from "../session.js";
import { type ExtractedDocument, innerLanguages, outerId } from "./document.js";
import { naming } from "./failures.js";
import { type Measures, measureDocument } from "./render.js";
import type { Wanted } from "./route.js";

/** Less than this share of a translation no longer says the same, so no less is asked for. */
const LEAST_KEPT = 0.5;

export interface Shortened {
  /** The translations that replace longer ones. */
  shorter: Translations;
  /** The measures that still hold, so that rendering need not take them again. */
  measured?: Measures;
  usage?: Usage;
}

export const NOT_SHORTENED: Shortened = { shorter: {} };

interface Budget {
  /** As the outermost document lists the segment. */
  id: string;
  length: number;
  holder: ExtractedDocument;
}

function budgetsOf(holder: ExtractedDocument, measured: Measures): Budget[] {
  const own = (measured.get(holder) ?? [])
    .filter(isTight)
    .flatMap(({ budgets = {} }) => Object.entries(budgets).map(([id, length]) => ({ id, length, holder })));
  const inner = (holder.inner ?? []).flatMap((each) =>
    budgetsOf(each.document, measured).map((budget) => ({ ...budget, id: outerId(each, budget.id) })),
  );
  return [...own, ...inner];
}

const isMeasured = ({ mime, inner = [] }: ExtractedDocument): boolean =>
  Boolean(resolveFormat(mime).measured) || inner.some(({ document }) => isMeasured(document));

/** The machine's translations that are over their budget. A segment that shows in several boxes takes the least. */
function findTooLong(document: ExtractedDocument, translations: Translations, budgets: Budget[]) {
  const byId = groupBy(budgets, ({ id }) => id);
  return document.segments.flatMap((segment) => {
    const [own, { text = "", origin } = {}] = [byId.get(segment.id), translations[segment.id]];
    if (!own || (origin !== "provider" && origin !== "memory") || text === segment.text) return [];
    const { length } = stripTags(text);
    const least = own.reduce((least, budget) => Math.min(least, budget.length), length);
    const budget = Math.max(least, Math.ceil(length * LEAST_KEPT));
    return budget < length ? [{ segment, text, budget }] : [];
  });
}

export async function shortenToFit(
  session: Session,
  source: Source<Content>,
  translations: Translations,
  { document, to, signal, onProgress, onTranslation }: Omit<Wanted, "source">,
): Promise<Shortened> {
  if (!session.settings.shorten || !isMeasured(document)) return NOT_SHORTENED;
  const { shorten } = await session.translator();
  if (!shorten) return NOT_SHORTENED;
  const order = { to, translations };
  const { measured, usage } = await measureDocument(session, source, document, order, { signal, onProgress });
  const budgets = budgetsOf(document, measured);
  const languages = innerLanguages(document);
  const groups = groupBy(
    findTooLong(document, translations, budgets),
    ({ segment }) => languages.get(segment.id) ?? document.from,
  );
  const outcomes = await naming(source.name, () =>
    Promise.all(
      [...groups].map(([from, own]) =>
        shorten(own, { from, to, signal, whole: withoutLeftOut(document.segments) }),
      ),
    ),
  );
  const shorter: Translations = {};
  for (const outcome of outcomes) addUsage(usage, outcome.usage);
  for (const { segment } of [...groups.values()].flat()) {
    const found = outcomes.find((outcome) => outcome.translations[segment.id])?.translations[segment.id];
    if (!found) continue;
    // What was learnt of the source, its correction and its reading, stays.
    const translation = { ...translations[segment.id], text: found.text, origin: found.origin };
    shorter[segment.id] = translation;
    onTranslation?.(segment, translation);
  }
  for (const { id, holder } of budgets) if (shorter[id]) measured.delete(holder);
  return { shorter, measured, usage };
}

/** A shorter translation has passed every check, so what was doubted in the longer one no longer holds. */
export function stillTrue(warnings: Warning[], shorter: Translations): Warning[] {
  return warnings.filter(({ segment }) => segment === undefined || !Object.hasOwn(shorter, segment));
}
