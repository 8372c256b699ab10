import {
  type Extractor,
  type InnerSource,
  IsoglotError,
  type NotebookCell,
  type NotebookLayout,
  UTF8_MARK,
  type Warning,
} from "@isoglot/model";
import { decodeText } from "@isoglot/text/encoding";
import { readJson } from "../json/read-json.js";
import { childOf, type Entry, valueStartOf } from "../messages/catalog.js";

const HEADING = /^(#{1,6}[ \t]+)(.*?)([ \t#]*)$/gm;

function cellsOf(text: string): Entry[] {
  const [top] = readJson(text).root.children ?? [];
  const cells = childOf(top, "cells");
  if (cells?.list) return cells.children ?? [];
  if (childOf(top, "worksheets"))
    throw new IsoglotError(
      "unsupported-format",
      "This notebook is of version 3. Open it in Jupyter and save it again.",
    );
  throw new IsoglotError("wrong-format", 'This is JSON, but not a notebook: it has no list of "cells".');
}

function textOf(source: Entry, number: number): string {
  const lines = source.children ?? [source];
  if (lines.every(({ string }) => string)) return lines.map(({ value }) => value).join("");
  throw new IsoglotError(
    "corrupt-file",
    `The source of cell ${number} is neither a text nor a list of texts.`,
  );
}

function cellOf(text: string, source: Entry, id: string): NotebookCell {
  const range = { id, start: valueStartOf(text, source), end: source.end };
  const [first, second] = source.children ?? [];
  if (!first) return range;
  const open = text.slice(range.start, first.start);
  const between = second ? text.slice(first.end, second.start) : `,${open.slice(1)}`;
  return { ...range, list: [open, between, text.slice(source.children?.at(-1)?.end, source.end)] };
}

/** Jupyter makes a heading's anchor of its words, so one that a link leads to gets an anchor that stays. */
function withAnchors(markdown: string, linked: ReadonlySet<string>): string {
  return markdown.replace(HEADING, (line, marks: string, words: string) => {
    const id = words.replace(/[*`]/g, "").replaceAll(" ", "-");
    return linked.has(id) && !/["<>&]/.test(id) ? `${marks}${words}<a id="${id}"></a>` : line;
  });
}

/** Each Markdown cell is an inner document. Code, outputs and metadata keep their bytes. */
export const extractor: Extractor<NotebookLayout> = {
  async extract(bytes, { settings, from }) {
    const { text, encoding, warnings: decoding } = decodeText(bytes, { encoding: settings.encoding, from });
    const linked = new Set(Array.from(text.matchAll(/\]\(#([^\s)\\]+)\)/g), ([, id = ""]) => id));
    const cells: NotebookCell[] = [];
    const inner: InnerSource[] = [];
    const warnings: Warning[] = [...decoding];
    for (const [index, cell] of cellsOf(text).entries()) {
      const [type, source] = [childOf(cell, "cell_type")?.value, childOf(cell, "source")];
      const [id, place] = [`cell-${index + 1}`, `cell ${index + 1}`];
      const words = source && type !== "code" ? textOf(source, index + 1) : "";
      if (!source || !/\p{L}/u.test(words)) continue;
      if (type !== "markdown") {
        warnings.push({
          code: "text-skipped",
          message: "A raw cell is in no known syntax, and is not translated.",
          place,
        });
        continue;
      }
      cells.push(cellOf(text, source, id));
      inner.push({
        id,
        place,
        path: "cell.md",
        isPart: true,
        bytes: Buffer.from(UTF8_MARK + withAnchors(words, linked)),
      });
    }
    return { segments: [], layout: { kind: "container", encoding, cells }, warnings, inner };
  },

  async verify(bytes, { settings }) {
    cellsOf(decodeText(bytes, { encoding: settings.encoding }).text);
  },
};
