import { type CustomProvider, IsoglotError, type Segment, type Warning } from "@isoglot/model";
import { addFormat } from "./formats/table.js";

/** A user's own format. `Layout` is whatever `render` needs to know of where the segments lie. */
export interface CustomFormat<Layout = unknown> {
  mime: string;
  name: string;
  /** With the dot. */
  extensions: readonly string[];
  /** Its files are not text. */
  binary?: boolean;
  extract(
    bytes: Uint8Array,
    context: { name?: string; from?: string; signal?: AbortSignal },
  ): CustomExtraction<Layout> | Promise<CustomExtraction<Layout>>;
  /** `translations` are by segment id. A segment with none must stay as it is. */
  render(
    input: { bytes: Uint8Array; layout: Layout; translations: Record<string, string | undefined> },
    context: { from?: string; to: string; signal?: AbortSignal },
  ): Uint8Array | Promise<Uint8Array>;
}

export interface CustomExtraction<Layout> {
  segments: Pick<Segment, "id" | "text" | "place" | "context" | "maxLength">[];
  layout: Layout;
  warnings?: Warning[];
}

/** Adds a format to this process. It outranks a built-in one with the same MIME type or extension. */
export function registerFormat<Layout>(format: CustomFormat<Layout>): void {
  const { mime, name, binary } = format;
  addFormat<Layout>({
    mime,
    name,
    binary,
    extensions: format.extensions.map((extension) => extension.toLowerCase().replace(/^\.?/, ".")),
    extractor: async () => ({
      extractor: {
        async extract(bytes, { name: fileName, from, signal }) {
          const {
            segments,
            layout,
            warnings = [],
          } = await format.extract(bytes, { name: fileName, from, signal });
          if (new Set(segments.map(({ id }) => id)).size < segments.length) {
            throw new IsoglotError("usage", `The format ${name} gave two segments the same id.`);
          }
          return { segments, layout, warnings };
        },
      },
    }),
    renderer: async () => ({
      renderer: {
        async render({ bytes, layout, translations: given }, { from, target: to, signal }) {
          const translations = Object.fromEntries(Object.entries(given).map(([id, { text }]) => [id, text]));
          return {
            bytes: await format.render({ bytes, layout, translations }, { from, to, signal }),
            warnings: [],
          };
        },
      },
    }),
  });
}

const providers = new Map<string, CustomProvider>();

/** Makes an engine known in this process, so that `provider` can name it. It outranks a built-in one. */
export function registerProvider(name: string, provider: CustomProvider): void {
  providers.set(name, {
    name: provider.name ?? name,
    translate: provider.translate.bind(provider),
    translateBatch: provider.translateBatch?.bind(provider),
  });
}

export function registeredProvider(name: string | undefined): CustomProvider | undefined {
  return name === undefined ? undefined : providers.get(name);
}
