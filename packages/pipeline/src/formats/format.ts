import type { Content, Extractor, Layout, Renderer } from "@isoglot/model";

/** The service keeps a queue for each, so that an hour of audio never holds up a slide. */
export type Workload = "documents" | "ocr" | "audio";

/** A row of the table from MIME type to extractor and renderer. Both load on first use. */
export interface Format<L = Layout, C extends Content = Content> {
  mime: string;
  name: string;
  /** In lower case, with the dot. The first is the usual one. */
  extensions: readonly string[];
  /** Other MIME types that mean this format. */
  aliases?: readonly string[];
  /** A binary format is known by its signature; a text format by `recognises`, then by its extension. */
  binary?: boolean;
  /** Whether the first 8 KB of a text are unmistakably this format. */
  recognises?(head: string): boolean;
  /** The MIME type of the general format that this is a dialect of: content then outranks that one's extensions. */
  refines?: string;
  /** Its extractor and renderer also take a file that lies on disk. */
  onDisk?: boolean;
  /** Its renderer has a `measure`. One that is "for wording" only gives budgets, and rendering does without it. */
  measured?: boolean | "for wording";
  /** `documents` by default. */
  workload?: Workload;
  extractor(): Promise<{ extractor: Extractor<L, C> }>;
  renderer(): Promise<{ renderer: Renderer<L, C> }>;
}
