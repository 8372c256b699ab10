// SubStation Alpha and its Advanced form, as libass reads them.
import { IsoglotError, type Range } from "@isoglot/model";
import { syntaxError } from "../messages/catalog.js";
import { addCues, type Cue, joinCueLines, secondsOf, widthOfLines } from "../subtitles/sentences.js";
import { type Piece, readPieces } from "../text/pieces.js";
import { ANY_WIDTH } from "../text/spread-runs.js";
import { textExtractor } from "../text/text-extractor.js";

const USUAL_FIELDS = [
  "layer",
  "start",
  "end",
  "style",
  "name",
  "marginl",
  "marginr",
  "marginv",
  "effect",
  "text",
];
const CLOCK = /^\d+:\d\d?:\d\d?(?:[.,]\d+)?$/;

/** A drawing is commands between `{\p1}` and `{\p0}`, which look like letters. */
const DRAWING = String.raw`\{[^{}]*\\p[1-9][^{}]*\}[^{]*(?:\{[^{}]*\\p0[^{}]*\})?`;
const SYNTAX = {
  pattern: new RegExp(String.raw`\\[{}hn]|(?<silent>${DRAWING}|\{[^{}]*\}|[♪♫]+)`, "g"),
  decode: (written: string) => ({ h: "\u00a0", n: " " })[written.charAt(1)] ?? written.charAt(1),
};

/** `{\i1}…{\i0}` is a span, so that a translation keeps it around the right words. */
function pairSwitches(source: string, pieces: readonly Piece[]): Piece[] {
  const paired: Piece[] = [];
  let open: { letter: string; index: number; tag: Range } | undefined;
  for (const piece of pieces) {
    const [, letter, state] =
      (piece.kind === "atom" && /^\{\\([bius])([01]?)\}$/.exec(source.slice(piece.start, piece.end))) || [];
    if (open && letter === open.letter && state !== "1") {
      const children = paired.splice(open.index).slice(1);
      paired.push({
        kind: "span",
        start: open.tag.start,
        end: piece.end,
        content: { start: open.tag.end, end: piece.start },
        children,
      });
      open = undefined;
      continue;
    }
    if (letter && state === "1") open ??= { letter, index: paired.length, tag: piece };
    paired.push(piece);
  }
  return paired;
}

function readDialogue(source: string, line: Range, fields: readonly string[]): Cue {
  const values = source.slice(line.start, line.end).split(",");
  const fieldOf = (name: string) => values[fields.indexOf(name)]?.trim() ?? "";
  if (values.length < fields.length || !CLOCK.test(fieldOf("start")) || !CLOCK.test(fieldOf("end")))
    throw syntaxError(
      "SubStation file",
      source,
      line.start,
      `a Dialogue needs ${fields.length} fields, with its start and end as times`,
    );
  // The text is the last field, and may hold commas.
  let start = line.start + values.slice(0, fields.length - 1).join(",").length + 1;
  const lines = source.slice(start, line.end).split(/\\N(?![^{]*\})/);
  const ranges = lines.map((text) => {
    const range = { start, end: start + text.length };
    start = range.end + "\\N".length;
    return range;
  });
  const pieces = pairSwitches(
    source,
    joinCueLines(source, ranges, (range) => readPieces(source, range, SYNTAX)),
  );
  // Text with a place of its own is a sign, which is no part of what is said.
  const voice = /\\(?:pos|move)\(/.test(lines.join(""))
    ? `sign ${line.start}`
    : `${fieldOf("style")},${fieldOf("name")}`;
  return { pieces, lines, start: secondsOf(fieldOf("start")), end: secondsOf(fieldOf("end")), voice };
}

function readEvents(source: string): Cue[] {
  if (!/^\s*\[Events\]/im.test(source))
    throw new IsoglotError("wrong-format", "This is not a SubStation file: it has no [Events] section.");
  const cues: Cue[] = [];
  let [fields, isInEvents] = [USUAL_FIELDS, false];
  for (const { 0: line, index } of source.matchAll(/[^\r\n]+/g)) {
    const section = /^\s*\[([\w+ ]+)\]\s*$/.exec(line)?.[1];
    if (section) isInEvents = section.toLowerCase() === "events";
    const [lead = "", kind] = (isInEvents && /^\s*(Format|Dialogue)\s*:/i.exec(line)) || [];
    if (kind?.toLowerCase() === "format")
      fields = line
        .slice(lead.length)
        .split(",")
        .map((name) => name.trim().toLowerCase());
    else if (kind)
      cues.push(
        readDialogue(source, { start: index + lead.length, end: index + line.trimEnd().length }, fields),
      );
  }
  return cues;
}

export const extractor = textExtractor({
  read(scope) {
    // The player wraps lines itself, unless the script turns that off.
    const wraps = !/^WrapStyle:\s*2/m.test(scope.text);
    addCues(scope, readEvents(scope.text), ({ lines }) => ({
      format: "ass",
      lineBreak: "\\N",
      width: wraps && lines.length === 1 ? ANY_WIDTH : widthOfLines(lines),
    }));
  },
  parse: readEvents,
});
