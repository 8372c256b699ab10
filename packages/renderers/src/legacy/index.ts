import type { ConvertedLayout, Renderer } from "@isoglot/model";
import { convertWithLibreOffice } from "@isoglot/platform/libreoffice";
import { renderer as packageRenderer } from "../package/index.js";

/** Renders the modern file that a binary Office file was converted to, and converts it back. */
export const renderer: Renderer<ConvertedLayout> = {
  async render(input, context) {
    const { converted, original } = input.layout;
    const source = Buffer.from(converted.base64, "base64");
    const rendered = await packageRenderer.render(
      { ...input, bytes: source },
      { ...context, mime: converted.mime },
    );
    if (rendered.bytes === source) return { ...rendered, bytes: input.bytes };
    const conversion = { from: converted.extension, to: original, signal: context.signal };
    const message =
      `LibreOffice converted the file to .${converted.extension} and back, which can change its layout and drops macros. ` +
      `To avoid that, save it as .${converted.extension} first.`;
    return {
      bytes: await convertWithLibreOffice(rendered.bytes, conversion),
      warnings: [...rendered.warnings, { code: "converted", message }],
    };
  },
};
