// Timed Text Markup Language 1 and 2, with its profiles DFXP, IMSC, EBU-TT and iTT.
import { IsoglotError } from "@isoglot/model";
import {
  attributeOf,
  attributeRange,
  descendants,
  findChild,
  parseXml,
  textOf,
  type XmlElement,
} from "@isoglot/platform/xml";
import { XML_DECLARATION } from "@isoglot/text/encoding";
import { addCues, type Cue, OWN_LINE, secondsOf, widthOfLines } from "../subtitles/sentences.js";
import type { Piece } from "../text/pieces.js";
import { addSlot, warnAt } from "../text/scope.js";
import { textExtractor } from "../text/text-extractor.js";
import { xmlPieces } from "../text/xml-pieces.js";

const USUAL_FRAME_RATE = 30;
const NOT_SHOWN = ["metadata", "set", "animate", "region", "image", "audio"];

function rootOf(text: string): XmlElement {
  const root = parseXml(text);
  if (root.local === "tt") return root;
  throw new IsoglotError("wrong-format", "This is XML, but not TTML: its root is not <tt>.");
}

/** §12.3.1: a clock time, with or without frames, or a number with its unit. */
function timeOf(value: string | undefined, root: XmlElement): number | undefined {
  const frameRate = Number(attributeOf(root, "frameRate")) || USUAL_FRAME_RATE;
  const [, clock, frames = "0"] = /^(\d+:\d+:[\d.]+)(?::([\d.]+))?$/.exec(value ?? "") ?? [];
  if (clock) return secondsOf(clock) + Number(frames) / frameRate;
  const [, count, unit = ""] = /^([\d.]+)(h|ms|m|s|f|t)$/.exec(value ?? "") ?? [];
  const seconds = {
    h: 3600,
    m: 60,
    s: 1,
    ms: 0.001,
    f: 1 / frameRate,
    t: 1 / (Number(attributeOf(root, "tickRate")) || 1),
  }[unit];
  return seconds && Number(count) * seconds;
}

function linesOf(element: XmlElement): string[] {
  const textIn = (parent: XmlElement): string =>
    parent.children
      .map((node) =>
        node.kind !== "element"
          ? textOf(node).replace(/\s+/g, " ")
          : node.local === "br"
            ? "\n"
            : textIn(node),
      )
      .join("");
  return textIn(element)
    .split("\n")
    .map((line) => line.trim());
}

function readCue(source: string, paragraph: XmlElement, root: XmlElement): Cue {
  const lines = linesOf(paragraph);
  let line = 0;
  function special({ local, start, end, attributes }: XmlElement): Piece[] | undefined {
    if (local === "br")
      return [
        OWN_LINE.test(lines[++line] ?? "")
          ? { kind: "atom", start, end, silent: true }
          : { kind: "space", start, end, wraps: false },
      ];
    const isReading = Object.entries(attributes).some(
      ([name, value]) => name.endsWith(":ruby") && /^(text|delimiter)/.test(value),
    );
    return isReading || NOT_SHOWN.includes(local) ? [{ kind: "atom", start, end, silent: true }] : undefined;
  }
  const { begin, end: stated, dur, region } = paragraph.attributes;
  const start = timeOf(begin, root);
  const end = timeOf(stated, root) ?? (start ?? Number.NaN) + (timeOf(dur, root) ?? Number.NaN);
  return {
    pieces: xmlPieces(source, paragraph.children, special),
    lines,
    start,
    end,
    voice: `${region},${attributeOf(paragraph, "agent")}`,
  };
}

export const extractor = textExtractor({
  declaration: XML_DECLARATION,
  read(scope) {
    const { text } = scope;
    const root = rootOf(text);
    const body = findChild(root, "body") ?? root;
    const [firstBreak] = descendants(body, "br");
    const lineBreak = firstBreak
      ? text.slice(firstBreak.start, firstBreak.end)
      : `<${root.name.replace(/tt$/, "br")}/>`;
    const cues = descendants(body, "p").map((paragraph) => readCue(text, paragraph, root));
    addCues(scope, cues, ({ lines }) => ({ format: "xml", lineBreak, width: widthOfLines(lines) }));
    for (const element of [root, body, ...descendants(body)]) {
      const range =
        element.attributes["xml:lang"] &&
        (element !== body || body !== root) &&
        attributeRange(text, element, "xml:lang");
      if (range) addSlot(scope, { kind: "language", ...range, template: "{tag}" });
    }
    const pictured = descendants(body).find(
      (element) => element.local === "image" || attributeOf(element, "backgroundImage"),
    );
    if (pictured)
      warnAt(
        scope,
        pictured.start,
        "part-failed",
        "These subtitles are pictures, whose words are not translated.",
      );
  },
  parse: rootOf,
});
