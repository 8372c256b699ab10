import type { FixedSlot, NotebookCell, NotebookLayout, Renderer } from "@isoglot/model";
import { indexTexts, spliceBytes } from "../splice/index.js";

function writeSource(markdown: string, { list }: NotebookCell): string {
  if (!list) return JSON.stringify(markdown);
  const [open, between, close] = list;
  return (
    open +
    markdown
      .split(/(?<=\n)/)
      .map((line) => JSON.stringify(line))
      .join(between) +
    close
  );
}

export const renderer: Renderer<NotebookLayout> = {
  async render({ bytes, layout: { encoding, cells }, inner }, context) {
    const slots = cells.flatMap((cell): FixedSlot[] => {
      const translated = inner?.get(cell.id);
      const { start, end } = cell;
      return translated
        ? [{ kind: "fixed", start, end, text: writeSource(new TextDecoder().decode(translated.bytes), cell) }]
        : [];
    });
    return spliceBytes(bytes, { kind: "splice", encoding, slots }, indexTexts([], {}), context);
  },
};
