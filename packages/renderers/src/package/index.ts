import type {
  PackageLayout,
  RenderContext,
  Rendered,
  Renderer,
  SpliceLayout,
  TextFrame,
  Warning,
} from "@isoglot/model";
import { openZip } from "@isoglot/platform/zip";
import { indexTexts, type SpliceTexts, spliceBytes } from "../splice/index.js";
import { settleKeys } from "../splice/workbook/settle-keys.js";

/** Where OOXML, ODF and EPUB keep digital signatures. */
const SIGNATURE = /^(_xmlsignatures\/.*\.xml|META-INF\/(document)?signatures\.xml)$/i;

async function renderPart(
  bytes: Uint8Array,
  layout: SpliceLayout,
  frames: TextFrame[] | undefined,
  texts: SpliceTexts,
  context: RenderContext,
): Promise<Rendered> {
  if (!frames) return spliceBytes(bytes, layout, texts, context);
  const { fitFrames } = await import("./fit-frames.js");
  const fitted = fitFrames(frames, texts, context.target);
  const rendered = spliceBytes(
    bytes,
    { ...layout, slots: [...layout.slots, ...fitted.slots] },
    texts,
    context,
  );
  return { bytes: rendered.bytes, warnings: [...rendered.warnings, ...fitted.warnings] };
}

async function renderPackage(
  bytes: Uint8Array,
  layout: PackageLayout,
  texts: SpliceTexts,
  context: RenderContext,
): Promise<Rendered> {
  const zip = await openZip(bytes);
  const changes = new Map<string, Uint8Array>();
  const warnings: Warning[][] = [];
  for (const [path, part] of Object.entries(layout.parts)) {
    context.signal?.throwIfAborted();
    const source = zip.read(path);
    const rendered =
      part.kind === "package"
        ? await renderPackage(source, part, texts, context)
        : await renderPart(source, part, layout.frames?.[path], texts, context);
    if (rendered.bytes !== source) changes.set(path, rendered.bytes);
    warnings.push(rendered.warnings);
  }
  if (changes.size === 0) return { bytes, warnings: warnings.flat() };
  if (zip.names.some((name) => SIGNATURE.test(name))) {
    const message = "The file was digitally signed. The signature does not hold for the translation.";
    warnings.push([{ code: "signature-broken", message }]);
  }
  return { bytes: await zip.rewrite(changes), warnings: warnings.flat() };
}

export const renderer: Renderer<PackageLayout> = {
  async render(input, context) {
    const settled = settleKeys(input);
    const texts = indexTexts(input.segments, settled.translations);
    const { bytes, warnings } = await renderPackage(input.bytes, input.layout, texts, context);
    return { bytes, warnings: [...settled.warnings, ...warnings] };
  },
};
