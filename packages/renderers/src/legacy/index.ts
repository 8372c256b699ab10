import type { ContainerLayout, Renderer } from "@isoglot/model";
import { convertWithLibreOffice, modernising } from "@isoglot/platform/libreoffice";

/** Converts the translation of a binary Office file's modern kind back. */
export const renderer: Renderer<ContainerLayout> = {
  async render({ bytes, inner }, { mime, signal }) {
    const modern = inner?.get("");
    if (!modern) return { bytes, warnings: [] };
    const { from: original, to: extension } = modernising(mime);
    const message =
      `LibreOffice converted the file to .${extension} and back, which can change its layout and drops macros. ` +
      `To avoid that, save it as .${extension} first.`;
    return {
      bytes: await convertWithLibreOffice(modern.bytes, { from: extension, to: original, signal }),
      warnings: [{ code: "converted", message }],
    };
  },
};
