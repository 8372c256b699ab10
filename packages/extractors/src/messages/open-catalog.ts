import { type DecodedText, decodeText } from "@isoglot/text/encoding";
import type { Catalog, CatalogFormat, ReadOptions } from "./catalog.js";

export type DecodedCatalog<C extends Catalog = Catalog> = C & DecodedText;

export interface OpenOptions extends ReadOptions {
  encoding?: string;
  /** The same bytes are about to be opened again, so the result is kept for as long as they are. */
  isReadAgain?: boolean;
}

const kept = new WeakMap<Uint8Array, { options: OpenOptions; catalog: DecodedCatalog }>();

export function openCatalog<C extends Catalog>(
  format: CatalogFormat<C>,
  bytes: Uint8Array,
  options: OpenOptions,
): DecodedCatalog<C> {
  const earlier = kept.get(bytes);
  const isAlike = (["mime", "from", "encoding"] as const).every(
    (name) => earlier?.options[name] === options[name],
  );
  if (earlier && isAlike) return earlier.catalog as DecodedCatalog<C>;
  const decoded = decodeText(bytes, { ...options, declaration: format.declaration });
  const catalog = { ...format.read(decoded.text, options), ...decoded };
  if (options.isReadAgain) kept.set(bytes, { options, catalog });
  return catalog;
}
