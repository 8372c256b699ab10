import { type DecodedText, decodeText } from "@isoglot/platform/text-encoding";
import type { Catalog, CatalogFormat, ReadOptions } from "./catalog.js";

export type DecodedCatalog<C extends Catalog = Catalog> = C & DecodedText;

export function openCatalog<C extends Catalog>(
  format: CatalogFormat<C>,
  bytes: Uint8Array,
  options: ReadOptions & { encoding?: string },
): DecodedCatalog<C> {
  const decoded = decodeText(bytes, { ...options, declaration: format.declaration });
  return { ...format.read(decoded.text, options), ...decoded };
}
