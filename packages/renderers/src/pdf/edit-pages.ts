import { setImmediate } from "node:timers/promises";
import {
  IsoglotError,
  messageOf,
  type PdfLayout,
  type PdfPage,
  type RenderContext,
  type Warning,
} from "@isoglot/model";
import type { FontOptions } from "@isoglot/page/fonts";

export function fontOptions({ target, settings, signal, onProgress }: RenderContext): FontOptions {
  return { language: target, offline: settings.offline, signal, onProgress };
}

/** Works on each page in turn, and gives the warnings. A page that fails stays as it was. */
export async function editPages(
  { pages }: PdfLayout,
  context: RenderContext,
  edit: (page: PdfPage) => Promise<Warning[]> | Warning[],
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const [done, page] of pages.entries()) {
    await setImmediate();
    context.signal?.throwIfAborted();
    try {
      warnings.push(...(await edit(page)));
    } catch (error) {
      if (error instanceof IsoglotError || context.signal?.aborted) throw error;
      const message = `The page was kept as it is, because its translation could not be written: ${messageOf(error)}.`;
      warnings.push({ code: "page-failed", message, place: `page ${page.index + 1}` });
    }
    context.onProgress?.({ stage: "render", done: done + 1, total: pages.length, detail: "pages" });
  }
  return warnings;
}
