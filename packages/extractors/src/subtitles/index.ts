import type { Range } from "@isoglot/model";
import { decodeHTML } from "entities/decode";
import { addComment } from "../text/comments.js";
import { isProse } from "../text/is-prose.js";
import { CHARACTER_REFERENCE, type Piece, pairTags, readPieces, type TextSyntax } from "../text/pieces.js";
import { ADDRESSES, protect } from "../text/protect.js";
import { buildRun } from "../text/runs.js";
import { addSegment, addSlot, type Scope, warnAt } from "../text/scope.js";
import { textExtractor } from "../text/text-extractor.js";
import { parseCues, type SubtitleFormat } from "./parse-cues.js";

/** The line length that broadcasters' guidelines agree on. A cue that was wider may stay so. */
const USUAL_WIDTH = 42;

const SYNTAXES: Record<SubtitleFormat, TextSyntax> = {
  // Players also take SubStation's overrides and escapes in SubRip.
  srt: { pattern: /(?<silent><\/?[a-z][^<>]*>|\{(?:\\|\w:)[^{}]*\}|(?:\\[hnN])+|[♪♫]+)/gi },
  vtt: {
    pattern: new RegExp(`(?<silent><rt>.*?</rt>|<[^<>]*>|[♪♫]+)|${CHARACTER_REFERENCE}`, "g"),
    decode: (written) => decodeHTML(written),
  },
};

/** Another speaker, a line of a song or a sound starts a line of its own. */
const OWN_LINE = /^(?:<(?!v[ .])[^<>]*>|\{[^{}]*\})*(?:[-–—♪♫[]|>>|&gt;&gt;|<v[ .]|\p{Lu}[\p{Lu} .'-]+: )/u;
const DASH = /^(?:[-–—]|>>|&gt;&gt;) */;

const formatOf = (mime: string): SubtitleFormat => (mime === "text/vtt" ? "vtt" : "srt");

function cuePieces(source: string, lines: readonly Range[], format: SubtitleFormat): Piece[] {
  return lines.flatMap((line, index) => {
    const text = source.slice(line.start, line.end);
    const start = line.start + (DASH.exec(text)?.[0].length ?? 0);
    const words = readPieces(source, { start, end: line.end }, SYNTAXES[format]);
    const previous = lines[index - 1];
    if (!previous) return words;
    const gap = { start: previous.end, end: start };
    const isOwn = OWN_LINE.test(text) || /[♪♫\]]$/.test(source.slice(previous.start, previous.end));
    return [
      isOwn ? { kind: "atom", ...gap, silent: true } : { kind: "space", ...gap, wraps: false },
      ...words,
    ];
  });
}

function addCue(scope: Scope, lines: readonly Range[], format: SubtitleFormat): void {
  const source = scope.text;
  const texts = lines.map(({ start, end }) => source.slice(start, end));
  // A metadata track holds JSON or the addresses of thumbnails.
  if (/^[[{]\s*"|^\S+\.(?:jpe?g|png|webp)\b/.test(texts.join("")) && !isProse(texts.join(" "))) return;
  const run = buildRun(scope, protect(source, pairTags(source, cuePieces(source, lines, format)), ADDRESSES));
  if (!run) return;
  const { start, end, text, tags } = run;
  const width = Math.max(
    USUAL_WIDTH,
    ...texts.map((line) => line.replace(/<[^<>]*>|\{[^{}]*\}/g, "").length),
  );
  const { id } = addSegment(scope, start, text, { role: "subtitle" });
  addSlot(scope, { kind: "cue", segment: id, start, end, format, width, ...(tags.length > 0 && { tags }) });
}

export const extractor = textExtractor({
  read(scope, { mime, settings }) {
    const format = formatOf(mime);
    const { passages, notes, stray } = parseCues(scope.text, format);
    for (const lines of passages) addCue(scope, lines, format);
    if (settings.comments) for (const lines of notes) addComment(scope, lines, { syntax: "markup-comment" });
    if (stray !== undefined)
      warnAt(scope, stray, "text-skipped", "Text that belongs to no cue was not translated.");
    const [start, end] =
      /^WEBVTT.*(?:\r?\n.+)*?\r?\nlang(?:uage)?: *([\w-]+)/di.exec(scope.text)?.indices?.[1] ?? [];
    if (start && end) addSlot(scope, { kind: "language", start, end, template: "{tag}" });
  },
  parse: (text, { mime }) => parseCues(text, formatOf(mime)),
});
