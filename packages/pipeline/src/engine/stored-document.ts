// An extraction as plain JSON and files, for whoever keeps checkpoints.
import type { ConvertedLayout, Layout } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import type { ExtractedDocument, InnerDocument } from "./document.js";

interface StoredInner extends Omit<InnerDocument, "bytes" | "document"> {
  /** The name of its bytes among the files. */
  file: string;
  document: StoredDocument;
  layout: StoredLayout;
}

/** What a reader of segments needs. */
export type StoredDocument = Omit<ExtractedDocument, "layout" | "inner">;

/** What only rendering needs. */
export type StoredLayout = Layout & { inner?: StoredInner[] };

export interface StoredExtraction {
  document: StoredDocument;
  layout: StoredLayout;
}

/** The bytes of inner documents are added to `files`, by digest. */
export function storeExtraction(
  { layout, inner, ...document }: ExtractedDocument,
  files: Map<string, Uint8Array>,
): StoredExtraction {
  const stored = inner?.map(({ bytes, document: own, ...facts }): StoredInner => {
    const file = sha256(bytes);
    files.set(file, bytes);
    return { ...facts, file, ...storeExtraction(own, files) };
  });
  return { document, layout: stored ? { ...layout, inner: stored } : layout };
}

/** Jobs of the first release kept a binary Office file's conversion in its layout. */
function fromConverted(
  document: StoredDocument,
  { converted, ...layout }: ConvertedLayout,
): ExtractedDocument {
  const own = { ...document, mime: converted.mime, layout, warnings: [] };
  const bytes = Buffer.from(converted.base64, "base64");
  const inner = [{ id: "", path: `converted.${converted.extension}`, bytes, document: own }];
  return { ...document, layout: { kind: "container" }, inner };
}

export async function loadExtraction(
  { document, layout: stored }: StoredExtraction,
  readFile: (name: string) => Promise<Uint8Array>,
): Promise<ExtractedDocument> {
  if ("converted" in stored) return fromConverted(document, stored as ConvertedLayout);
  if (!stored.inner) return { ...document, layout: stored };
  const { inner: listed, ...layout } = stored;
  const inner: InnerDocument[] = [];
  for (const { file, document: own, layout: ownLayout, ...facts } of listed) {
    const loaded = await loadExtraction({ document: own, layout: ownLayout }, readFile);
    inner.push({ ...facts, bytes: await readFile(file), document: loaded });
  }
  return { ...document, layout, inner };
}
