import { isProse } from "@isoglot/text";
import { decodeHTML } from "entities/decode";
import { addComment } from "../text/comments.js";
import { CHARACTER_REFERENCE, pairTags, readPieces, type TextSyntax } from "../text/pieces.js";
import { addSlot, warnAt } from "../text/scope.js";
import { textExtractor } from "../text/text-extractor.js";
import { type Passage, parseCues, type SubtitleFormat } from "./parse-cues.js";
import { addCues, type Cue, joinCueLines, widthOfLines } from "./sentences.js";

const SYNTAXES: Record<SubtitleFormat, TextSyntax> = {
  // Players also take SubStation's overrides and escapes in SubRip.
  srt: { pattern: /(?<silent><\/?[a-z][^<>]*>|\{(?:\\|\w:)[^{}]*\}|(?:\\[hnN])+|[♪♫]+)/gi },
  vtt: {
    pattern: new RegExp(`(?<silent><rt>.*?</rt>|<[^<>]*>|[♪♫]+)|${CHARACTER_REFERENCE}`, "g"),
    decode: (written) => decodeHTML(written),
  },
};

const formatOf = (mime: string): SubtitleFormat => (mime === "text/vtt" ? "vtt" : "srt");

function readCue(source: string, { lines: ranges, start, end }: Passage, format: SubtitleFormat): Cue[] {
  const lines = ranges.map((line) => source.slice(line.start, line.end));
  // A metadata track holds JSON or the addresses of thumbnails.
  if (/^[[{]\s*"|^\S+\.(?:jpe?g|png|webp)\b/.test(lines.join("")) && !isProse(lines.join(" "))) return [];
  const pieces = joinCueLines(source, ranges, (line) => readPieces(source, line, SYNTAXES[format]));
  return [{ pieces: pairTags(source, pieces), lines, start, end }];
}

export const extractor = textExtractor({
  read(scope, { mime, settings }) {
    const format = formatOf(mime);
    const { passages, notes, stray } = parseCues(scope.text, format);
    const cues = passages.flatMap((passage) => readCue(scope.text, passage, format));
    addCues(scope, cues, ({ lines }) => ({ format, width: widthOfLines(lines) }));
    if (settings.comments) for (const lines of notes) addComment(scope, lines, { syntax: "markup-comment" });
    if (stray !== undefined)
      warnAt(scope, stray, "text-skipped", "Text that belongs to no cue was not translated.");
    const [start, end] =
      /^WEBVTT.*(?:\r?\n.+)*?\r?\nlang(?:uage)?: *([\w-]+)/di.exec(scope.text)?.indices?.[1] ?? [];
    if (start && end) addSlot(scope, { kind: "language", start, end, template: "{tag}" });
  },
  parse: (text, { mime }) => parseCues(text, formatOf(mime)),
});
