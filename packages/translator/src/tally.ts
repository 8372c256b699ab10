import {
  type Brief,
  IsoglotError,
  noUsage,
  type Segment,
  type Translation,
  type Translations,
  type Warning,
} from "@isoglot/model";
import type { SegmentCounts, TranslateRequest, TranslationOutcome } from "./contract.js";
import type { Fault } from "./scheduling/question.js";

/** Gathers what becomes of each segment of one call, and tells whoever is watching. */
export class Tally {
  readonly usage = noUsage();
  readonly translations: Translations = {};
  readonly terms = new Set<string>();
  brief?: Brief;
  /** About the call as a whole. */
  readonly warnings: Warning[] = [];
  private readonly counts: SegmentCounts;
  private readonly bySegment = new Map<Segment, Warning[]>();
  private readonly faults: Fault[] = [];
  private readonly segments: readonly Segment[];
  private readonly request: TranslateRequest;

  constructor(segments: readonly Segment[], request: TranslateRequest) {
    this.segments = segments;
    this.request = request;
    this.counts = { total: segments.length, translated: 0, remembered: 0, skipped: 0, failed: 0 };
  }

  add(
    segment: Segment,
    how: "translated" | "remembered" | "skipped",
    translation?: Translation,
    warnings: Warning[] = [],
  ): void {
    this.counts[how]++;
    if (warnings.length > 0) this.bySegment.set(segment, warnings);
    if (!translation) return;
    this.translations[segment.id] = translation;
    this.request.onTranslation?.(segment, translation);
  }

  /** Undoes `add` for a segment that the provider translated. */
  takeBack(segment: Segment): void {
    this.counts.translated--;
    this.bySegment.delete(segment);
    delete this.translations[segment.id];
  }

  fail(segment: Segment, fault: Fault): void {
    this.counts.failed++;
    this.faults.push(fault);
    if (fault.fault === "budget") return;
    const message = `Left in the source language: ${fault.reason.replace(/\.$/, "")}.`;
    this.bySegment.set(segment, [{ code: "segment-failed", message }]);
  }

  reportProgress(): void {
    const { total, translated, remembered, skipped, failed } = this.counts;
    const done = translated + remembered + skipped + failed;
    this.request.onProgress?.({ stage: "translate", done, total, detail: "segments" });
  }

  /** Throws where the provider never answered: a copy of the source is no partial result. */
  finish(provider: string, budget: number | undefined): TranslationOutcome {
    const { counts, faults, usage } = this;
    const [first] = faults;
    if (
      first &&
      counts.translated + counts.remembered === 0 &&
      faults.every(({ fault }) => fault === "request-failed")
    ) {
      throw new IsoglotError("provider-failed", `${provider} failed: ${first.reason}`, {
        cause: first.cause,
      });
    }
    // Each part of a long document says the same of the whole.
    const general = new Map(this.warnings.map((warning) => [warning.message, warning]));
    const warnings = [...general.values()].concat(
      this.segments.flatMap((segment) =>
        (this.bySegment.get(segment) ?? []).map((warning) => ({
          ...warning,
          place: segment.place,
          segment: segment.id,
        })),
      ),
    );
    const unpaid = faults.filter(({ fault }) => fault === "budget").length;
    if (unpaid > 0) {
      const message = `The budget of ${budget} tokens is spent, with ${unpaid} of ${counts.total} segments left. Run the same command again to go on.`;
      warnings.push({ code: "budget-reached", message });
    }
    return {
      translations: this.translations,
      counts,
      warnings,
      usage,
      terms: [...this.terms],
      ...(this.brief && { brief: this.brief }),
    };
  }
}
