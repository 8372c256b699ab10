import type { Content } from "./content.js";
import type { Fit } from "./fit.js";
import type { ContainerLayout, InnerSource, Nesting } from "./layouts/inner.js";
import type { PackageLayout } from "./layouts/package.js";
import type { PageLayout } from "./layouts/page.js";
import type { SpliceLayout } from "./layouts/splice.js";
import type { TimelineLayout } from "./layouts/timeline.js";
import type { Hooks } from "./progress.js";
import type { RemoteServices } from "./remote-services.js";
import type { Segment, Translations } from "./segment.js";
import type { Settings } from "./settings/index.js";
import type { SiteGenerator } from "./site.js";
import type { Warning } from "./warnings.js";

/** Where segments go. Plain JSON, and read together with the source bytes, which it need not repeat. */
export type Layout = SpliceLayout | PackageLayout | PageLayout | TimelineLayout | ContainerLayout;

export interface StageContext extends Hooks {
  mime: string;
  /** The file's name without its folder, where it has one. */
  name?: string;
  /** The source language, where it is known. */
  from?: string;
  settings: Settings;
  services: RemoteServices;
}

export interface ExtractContext extends StageContext {
  /** The languages that this extraction will be rendered in. Empty for `isoglot extract`. */
  targets: string[];
  nesting: Nesting;
  site?: SiteGenerator;
  /** Of a locale file, the only keys that are needed. */
  onlyKeys?: string[];
}

export interface Extraction<L = Layout> {
  segments: Segment[];
  layout: L;
  warnings: Warning[];
  /** The source language, where the file states it reliably or the extractor had to find it. */
  language?: string;
  /** The engine takes each through every stage, and gives the results to this file's renderer. */
  inner?: InnerSource[];
}

/** `C` is `Content` for a format that can work on a file where it lies on disk. */
export interface Extractor<L = Layout, C extends Content = Uint8Array> {
  extract(bytes: C, context: ExtractContext): Promise<Extraction<L>>;
  /** Parses a rendered file again, and throws where it is not valid. */
  verify?(bytes: C, context: StageContext): Promise<void>;
}

export interface RenderContext extends StageContext {
  target: string;
}

export interface RenderInput<L = Layout, C extends Content = Uint8Array> {
  bytes: C;
  layout: L;
  segments: Segment[];
  translations: Translations;
  /** What `measure` gave for these translations, once the engine has settled each scale. */
  fits?: Fit[];
  /** By id, the inner documents that have changed. */
  inner?: Map<string, Pick<Rendered, "bytes" | "sidecars">>;
}

/** A further file that belongs beside the output, such as subtitles. */
export interface Sidecar {
  /** Replaces the output's extension: ".srt", ".ocr.json". */
  suffix: string;
  mime: string;
  bytes: Uint8Array;
}

export interface Rendered<C extends Content = Uint8Array> {
  /** On disk only where the source is. */
  bytes: C | Uint8Array;
  warnings: Warning[];
  sidecars?: Sidecar[];
}

export interface Renderer<L = Layout, C extends Content = Uint8Array> {
  render(input: RenderInput<L, C>, context: RenderContext): Promise<Rendered<C>>;
  /** How the translations fit. A box that needs no change may be left out. */
  measure?(input: RenderInput<L, C>, context: RenderContext): Promise<Fit[]>;
  /** Throws where this target cannot be rendered (no voice, no font), before any token is spent. */
  check?(context: RenderContext): Promise<void>;
}
