import { ADDRESS } from "@isoglot/text";
import { LINE_WRAP, readPieces } from "./pieces.js";
import { buildRun } from "./runs.js";
import { addSegment, addSlot, type Scope } from "./scope.js";
import { splitParagraphs } from "./split-paragraphs.js";
import { textExtractor } from "./text-extractor.js";

const PLAIN = { pattern: new RegExp(`(?<wrap>${LINE_WRAP}(?:>[> ]*)?)|(?<atom>${ADDRESS})`, "g") };

/** How a hard-wrapped paragraph was wrapped, so that its translation can be wrapped alike. */
function wrappingOf({ text, collection }: Scope, start: number, end: number) {
  const indent = /[\r\n]+((?:> ?)*[^\S\r\n]*)/.exec(text.slice(start, end))?.[1];
  if (indent === undefined) return undefined;
  const column = collection.positionOf(start).column - 1;
  const lines = text.slice(start - column, end).split(/\r\n?|\n/);
  return { width: Math.max(...lines.map((line) => line.length)), column, indent };
}

export const extractor = textExtractor({
  read(scope) {
    for (const paragraph of splitParagraphs(scope.text)) {
      const run = buildRun(scope, readPieces(scope.text, paragraph, PLAIN));
      if (!run) continue;
      const { start, end, text, tags } = run;
      const wrap = wrappingOf(scope, start, end);
      const segment = addSegment(scope, start, text).id;
      addSlot(scope, { kind: "inline", escape: "plain", segment, start, end, tags, ...(wrap && { wrap }) });
    }
  },
});
