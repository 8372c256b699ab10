import type { ContainerLayout, Extractor } from "@isoglot/model";
import { convertWithLibreOffice, modernising, requireLibreOffice } from "@isoglot/platform/libreoffice";

/** Has LibreOffice turn a binary Office file into its modern kind, which is its one inner document. */
export const extractor: Extractor<ContainerLayout> = {
  async extract(bytes, { mime, signal }) {
    const conversion = modernising(mime);
    const { from, to } = conversion;
    requireLibreOffice(`Translating .${from} files`, `Or save the file as .${to} and translate that.`);
    const converted = await convertWithLibreOffice(bytes, { ...conversion, signal });
    const inner = [{ id: "", path: `converted.${to}`, bytes: converted }];
    return { segments: [], layout: { kind: "container" }, warnings: [], inner };
  },
};
