import { once, type Renderer, type SpliceLayout } from "@isoglot/model";
import { CORE_WRITERS } from "./core-writers.js";
import { indexTexts, spliceWith, type Writers } from "./splice-with.js";

const loadAll = once(async () => (await import("./index.js")).WRITERS);

/** From the fewest modules to the most. */
const FAMILIES = [
  once(async () => (await import("./prose/writers.js")).PROSE_WRITERS),
  once(async () => (await import("./locale/writers.js")).LOCALE_WRITERS),
  loadAll,
];

async function writersFor({ slots }: SpliceLayout): Promise<Writers> {
  const writers: Writers = { ...CORE_WRITERS };
  for (const load of FAMILIES) {
    if (slots.every(({ kind }) => kind in writers)) break;
    Object.assign(writers, await load());
  }
  return writers;
}

export const renderer: Renderer<SpliceLayout> = {
  async render({ bytes, layout, segments, translations }, context) {
    const writers = await (context.settings.layout === "bilingual" ? loadAll() : writersFor(layout));
    return spliceWith(writers, bytes, layout, indexTexts(segments, translations), context);
  },
};
