// A segment that is too long for one answer goes to the engine in parts, and comes back as one.
import type { Segment, Translation } from "@isoglot/model";
import {
  isOverLong,
  joinTranslations,
  mapTags,
  protect,
  renumberTags,
  restore,
  splitLongText,
} from "@isoglot/text";
import type { SegmentCounts, TranslateRequest, TranslationOutcome } from "./contract.js";

/** A segment of its own with the numbers that its tags have in the whole, or markup between two such. */
type Part = { segment: Segment; ids: number[] } | string;

type Translate = (segments: readonly Segment[], request: TranslateRequest) => Promise<TranslationOutcome>;

function partsOf(whole: Segment): Part[] {
  // Cut as a provider would see it, so that no cut falls inside a placeholder.
  const source = protect(whole.text);
  const unhide = (text: string) => restore({ ...source, before: "", after: "" }, text);
  const parts = splitLongText(source.text).map((part, index): Part => {
    if ("tag" in part) return unhide(part.tag);
    const { text, ids } = renumberTags(unhide(part.text));
    const segment: Segment = { ...whole, id: `${whole.id}\0${index}`, text };
    if (whole.maxLength) segment.maxLength = Math.ceil((whole.maxLength * text.length) / whole.text.length);
    const standsFor = whole.context?.standsFor;
    if (standsFor) {
      const own = ids.flatMap((id, place) => (standsFor[id] ? [[place + 1, standsFor[id]]] : []));
      segment.context = { ...whole.context, standsFor: Object.fromEntries(own) };
    }
    return { segment, ids };
  });
  return [source.before, ...parts, source.after];
}

const segmentsIn = (parts: readonly Part[]) =>
  parts.flatMap((part) => (typeof part === "string" ? [] : part.segment));

const COUNTED_AS: Record<Translation["origin"], keyof SegmentCounts> = {
  provider: "translated",
  memory: "remembered",
  approved: "remembered",
  existing: "skipped",
};

/** Nothing, unless every part has its translation. Those that have one wait in the memory for the next run. */
function join(parts: readonly Part[], { translations }: TranslationOutcome): Translation | undefined {
  const own = segmentsIn(parts).map(({ id }) => translations[id]);
  if (own.includes(undefined)) return undefined;
  const joined = (pick: (translation: Translation) => string | undefined) =>
    parts
      .map((part) => {
        if (typeof part === "string") return part;
        const translation = translations[part.segment.id];
        const text = (translation && pick(translation)) ?? part.segment.text;
        return mapTags(text, (id) => part.ids[id - 1] ?? id);
      })
      .reduce(joinTranslations);
  const origins = new Set(own.map((translation) => translation?.origin));
  const origin = origins.has("provider") ? "provider" : origins.has("memory") ? "memory" : "existing";
  const whole: Translation = { text: joined(({ text }) => text), origin };
  if (own.some((translation) => translation?.corrected))
    whole.corrected = joined(({ corrected }) => corrected);
  const readings = own.flatMap((translation) => translation?.reading ?? []);
  return readings.length > 0 ? { ...whole, reading: readings.join(" ") } : whole;
}

export interface PartsOptions {
  translate: Translate;
  /** The segments that a person has translated whole. */
  findApproved(): Promise<ReadonlyMap<Segment, unknown>>;
  isDryRun: boolean;
}

export async function translateInParts(
  segments: readonly Segment[],
  request: TranslateRequest,
  { translate, findApproved, isDryRun }: PartsOptions,
): Promise<TranslationOutcome> {
  const long = segments.filter(({ text }) => isOverLong(text));
  if (long.length === 0) return translate(segments, request);
  const approved = await findApproved();
  const cut = new Map(
    long.flatMap((whole) => (approved.has(whole) ? [] : [[whole, partsOf(whole)] as const])),
  );
  const wholeOf = new Map(
    [...cut].flatMap(([whole, parts]) => segmentsIn(parts).map(({ id }) => [id, whole.id])),
  );
  const inParts = (segment: Segment) => segmentsIn(cut.get(segment) ?? [{ segment, ids: [] }]);
  const outcome = await translate(segments.flatMap(inParts), {
    ...request,
    whole: request.whole?.flatMap(inParts),
    onTranslation(segment, translation) {
      if (!wholeOf.has(segment.id)) request.onTranslation?.(segment, translation);
    },
  });
  const { counts, translations } = outcome;
  const countOf = (translation: Translation | undefined) =>
    translation ? COUNTED_AS[translation.origin] : isDryRun ? "translated" : "failed";
  for (const [whole, parts] of cut) {
    const translation = join(parts, outcome);
    for (const { id } of segmentsIn(parts)) {
      counts[countOf(translations[id])]--;
      delete translations[id];
    }
    counts[countOf(translation)]++;
    if (!translation) continue;
    translations[whole.id] = translation;
    request.onTranslation?.(whole, translation);
  }
  counts.total = segments.length;
  for (const warning of outcome.warnings) warning.segment &&= wholeOf.get(warning.segment) ?? warning.segment;
  return outcome;
}
