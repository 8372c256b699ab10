// All that the command line, the library, a worker, the API and the MCP server may differ in.
import type {
  Brief,
  Content,
  Hooks,
  Progress,
  Segment,
  Sidecar,
  Translations,
  Usage,
  Warning,
} from "@isoglot/model";
import type { SegmentCounts, TranslateRequest } from "@isoglot/translator";
import type { Source } from "../formats/detect.js";
import type { OutputFormat } from "../formats/outputs.js";
import type { ExtractedDocument } from "./document.js";
import type { ExtractOptions } from "./extract.js";
import type { Report } from "./report.js";

export interface TranslatedDocument<C extends Content = Uint8Array> {
  report: Report;
  translations: Translations;
  /** In a dry run, the source. */
  bytes: C | Uint8Array;
  sidecars: Sidecar[];
  /** Those of the report's warnings that rendering again would replace. */
  renderWarnings: Warning[];
}

/** What a source of translations gives. A segment that it leaves out has failed. */
export interface Supplied {
  translations: Translations;
  warnings: Warning[];
  provider: string;
  model?: string;
  counts?: Omit<SegmentCounts, "total" | "remembered">;
  terms?: string[];
  brief?: Brief;
  usage?: Usage;
}

export interface Wanted extends Omit<TranslateRequest, "from"> {
  source: Source<Content>;
  document: ExtractedDocument;
}

/** Where translations come from, if not from the session's translator. */
export interface Supplier {
  /** Names it in a folder's list of outputs. */
  name: string;
  /** Its translations are a person's, and replace those that a machine wrote. */
  isReviewed?: boolean;
  translate(segments: Segment[], wanted: Wanted): Promise<Supplied>;
  /**
   * Has the engine of a service take a file through every stage, so that this machine needs none of the tools.
   * It is used unless a destination has asked for the document. There is a result for each target.
   */
  delegate?(
    source: Source<Content>,
    order: Hooks & { targets: string[]; from?: string; output?: OutputFormat },
  ): Promise<Promise<TranslatedDocument>[]>;
}

/** Where an extraction is kept, so that no later try reads the file again. */
export interface Checkpoints {
  load(): Promise<ExtractedDocument | undefined>;
  save(document: ExtractedDocument): Promise<void>;
}

/** Where the output in one language goes. */
export interface Destination<C extends Content, Result>
  extends Pick<TranslateRequest, "onTranslation" | "streaming"> {
  /** Translations that it already holds, and that are therefore not asked for. */
  known?: Translations;
  /** That of the file that it will write, with the dot. The engine converts the result to match, or says why not. */
  extension?: string;
  write(translated: TranslatedDocument<C>): Result | Promise<Result>;
}

export interface Route<C extends Content, Result> extends Omit<ExtractOptions, "onProgress" | "extension"> {
  targets: string[];
  /** With no language while the file is being read. */
  onProgress?: (progress: Progress, to?: string) => void;
  supplier?: Supplier;
  checkpoints?: Checkpoints;
  /** Opens a language's destination, or gives its result where there is nothing to do. */
  open(
    to: string,
    document: () => Promise<ExtractedDocument>,
  ): Promise<Destination<C, Result> | { settled: Result }>;
}
