import type { Segment, Warning } from "@isoglot/model";
import type { PictureUse } from "../inner-pictures/hand-back.js";

export type SegmentDetails = Omit<Segment, "id" | "text"> & { place: string };

/** Gathers the segments and warnings of all the parts of a package, and of the packages inside it. */
export class DocumentText {
  readonly segments: Segment[] = [];
  readonly warnings: Warning[] = [];
  readonly pictures: PictureUse[] = [];
  /** Ids by text, of the first `indexed` segments. It is filled on need, since a workbook's cells are never copies. */
  private readonly latest = new Map<string, string>();
  private indexed = 0;
  private readonly warned = new Set<string>();

  /** Adds a segment and gives its id. */
  add(text: string, details: SegmentDetails): string {
    const id = String(this.segments.length + 1);
    this.segments.push({ id, text, ...details });
    return id;
  }

  /** For a copy that must read like its original: the latest segment with this text, or else a new one. */
  share(text: string, details: SegmentDetails): string {
    for (const { id, text: own } of this.segments.slice(this.indexed)) this.latest.set(own, id);
    this.indexed = this.segments.length;
    return this.latest.get(text) ?? this.add(text, details);
  }

  textOf(id: string): string {
    return this.segments[Number(id) - 1]?.text ?? "";
  }

  /** Gives a segment a length budget. One that is shown in several places keeps the smallest. */
  limit(id: string, maxLength: number): void {
    const segment = this.segments[Number(id) - 1];
    if (segment) segment.maxLength = Math.min(maxLength, segment.maxLength ?? maxLength);
  }

  /** Says each thing once for each place. */
  warn(warning: Warning): void {
    const key = `${warning.place}\n${warning.message}`;
    if (!this.warned.has(key)) this.warnings.push(warning);
    this.warned.add(key);
  }
}
