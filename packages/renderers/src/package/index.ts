import type {
  Fit,
  PackageLayout,
  RenderContext,
  Rendered,
  Renderer,
  RenderInput,
  Slot,
  SpliceLayout,
  Warning,
} from "@isoglot/model";
import { openZip } from "@isoglot/platform/zip";
import { type SpliceTexts, spliceBytes } from "../splice/index.js";
import { settleKeys } from "../splice/workbook/settle-keys.js";
import { pictureChanges } from "./inner-pictures.js";

/** Where OOXML, ODF and EPUB keep digital signatures. */
const SIGNATURE = /^(_xmlsignatures\/.*\.xml|META-INF\/(document)?signatures\.xml)$/i;

/** What the parts of a package, and of those inside it, are filled with. */
interface Filling {
  texts: SpliceTexts;
  /** Only the outermost package is fitted. */
  fits?: Fit[];
}

/** Of two slots with one range the first holds the other, and of two insertions the first comes first. */
function withSlots(part: SpliceLayout, fitted: Slot[] | undefined): SpliceLayout {
  if (!fitted) return part;
  const [around, inserted] = [
    fitted.filter(({ start, end }) => start < end),
    fitted.filter(({ start, end }) => start === end),
  ];
  return { ...part, slots: around.concat(part.slots, inserted) };
}

async function renderPackage(
  bytes: Uint8Array,
  layout: PackageLayout,
  { texts, fits = [] }: Filling,
  context: RenderContext,
  pictures?: RenderInput["inner"],
): Promise<Rendered> {
  const zip = await openZip(bytes);
  const fitted =
    fits.length > 0 ? (await import("./fitting.js")).fittingSlots(zip, layout, fits, texts) : undefined;
  const changes = pictureChanges(zip, pictures);
  const warnings: Warning[][] = [];
  for (const [path, part] of Object.entries(layout.parts)) {
    context.signal?.throwIfAborted();
    const source = zip.read(path);
    const rendered =
      part.kind === "package"
        ? await renderPackage(source, part, { texts }, context)
        : spliceBytes(source, withSlots(part, fitted?.get(path)), texts, context);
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
  async measure(input, context) {
    if (!input.layout.frames && !input.layout.sheets && !input.layout.passages) return [];
    const { measurePackage } = await import("./fitting.js");
    return measurePackage(input.layout, settleKeys(input).texts, context);
  },

  async render(input, context) {
    const settled = settleKeys(input);
    const { fits, inner } = input;
    const { bytes, warnings } = await renderPackage(
      input.bytes,
      input.layout,
      { texts: settled.texts, fits },
      context,
      inner,
    );
    return { bytes, warnings: [...settled.warnings, ...warnings] };
  },
};
