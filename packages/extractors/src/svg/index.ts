import { type DrawingLayout, type DrawnLine, type Extractor, IsoglotError, stripTags } from "@isoglot/model";
import { estimateWidth } from "@isoglot/page/fonts";
import {
  attributeRange,
  childElements,
  descendants,
  parseXml,
  textOf,
  type XmlElement,
} from "@isoglot/platform/xml";
import { ADDRESSES, isProse } from "@isoglot/text";
import { XML_DECLARATION } from "@isoglot/text/encoding";
import { readHtml } from "../html/extract-html.js";
import type { Piece } from "../text/pieces.js";
import { protect } from "../text/protect.js";
import { addRun, buildRun, type Run } from "../text/runs.js";
import { addSlot, excerptAt, type Scope, warnAt } from "../text/scope.js";
import { ANY_WIDTH, addSpreadRuns } from "../text/spread-runs.js";
import { textExtractor } from "../text/text-extractor.js";
import { xmlPieces } from "../text/xml-pieces.js";
import { type Anchor, roomsOf } from "./room.js";
import { lengthOf, Styles } from "./styles.js";

const FORM = { format: "xml", width: ANY_WIDTH } as const;
const ANCHORS: Record<string, number> = { middle: 0.5, end: 1 };
const NOT_DRAWN = ["title", "desc", "metadata"];

interface Line extends Anchor, Pick<DrawnLine, "family" | "bold"> {
  run?: Run;
  text: string;
}

function rootOf(text: string): XmlElement {
  const root = parseXml(text);
  if (root.local === "svg") return root;
  throw new IsoglotError("wrong-format", "This is XML, but not SVG: its root is not <svg>.");
}

const aside = ({ local, start, end }: XmlElement): Piece[] | undefined =>
  NOT_DRAWN.includes(local) ? [{ kind: "atom", start, end, silent: true }] : undefined;

/** Drawing programs write each line of a text as a `<tspan>` with a place of its own. */
function lineElements(text: XmlElement): XmlElement[] {
  const spans = childElements(text).filter(({ local }) => !NOT_DRAWN.includes(local));
  const isLoose = text.children.some((node) => node.kind !== "element" && textOf(node).trim());
  const hasPlace = ({ attributes }: XmlElement, index: number) =>
    index === 0 || "x" in attributes || "y" in attributes;
  return !isLoose && spans.length > 0 && spans.every(hasPlace) ? spans : [text];
}

function readLines(scope: Scope, text: XmlElement, styles: Styles): Line[] {
  const start = { x: lengthOf(text.attributes.x, 0) ?? 0, y: lengthOf(text.attributes.y, 0) ?? 0 };
  let { y } = start;
  return lineElements(text).map((element) => {
    const size = styles.sizeOf(element);
    y = (lengthOf(element.attributes.y, size) ?? y) + (lengthOf(element.attributes.dy, size) ?? 0);
    const family = styles.inherited(element, "font-family")?.split(",")[0]?.replace(/["']/g, "") ?? "serif";
    const bold = /^(bold|[6-9]00)/.test(styles.inherited(element, "font-weight") ?? "");
    const run = buildRun(
      scope,
      protect(scope.text, xmlPieces(scope.text, element.children, aside), ADDRESSES),
    );
    const shown = run ? stripTags(run.text) : textOf(element).trim();
    const before = ANCHORS[styles.inherited(element, "text-anchor") ?? ""] ?? 0;
    const width = estimateWidth(shown, { family, bold }) * size;
    return {
      element,
      x: lengthOf(element.attributes.x, size) ?? start.x,
      y,
      size,
      before,
      width,
      family,
      bold,
      run,
      text: shown,
    };
  });
}

/** A line that begins in lower case goes on from the one above. Others may be items of a list. */
function sentencesOf(lines: readonly Line[]): (Line & { run: Run })[][] {
  const sentences: (Line & { run: Run })[][] = [];
  for (const [index, line] of lines.entries()) {
    const { run } = line;
    const above = lines[index - 1];
    if (!run) continue;
    const runsOn =
      above?.run && above.size === line.size && (/^\p{Ll}/u.test(line.text) || /[,、，]$/.test(above.text));
    if (runsOn) sentences.at(-1)?.push({ ...line, run });
    else sentences.push([{ ...line, run }]);
  }
  return sentences;
}

/** The `style` attribute outranks every other way to give a size. */
function resizing(source: string, element: XmlElement): DrawnLine["resize"] {
  const style = attributeRange(source, element, "style");
  const at = style?.end ?? element.start + 1 + element.name.length;
  return { start: at, end: at, template: style ? ";font-size:{size}px" : ' style="font-size:{size}px"' };
}

/** A list of places, one for each letter, would scatter other letters. */
function dropLetterPlaces(scope: Scope, text: XmlElement): void {
  for (const element of [text, ...descendants(text, "tspan")]) {
    for (const name of ["x", "y", "dx", "dy"]) {
      const [first = "", second] = element.attributes[name]?.trim().split(/[\s,]+/) ?? [];
      const range = second && attributeRange(scope.text, element, name);
      if (range) addSlot(scope, { kind: "language", ...range, template: first.replace(/[^\w.%+-]/g, "") });
    }
  }
}

function readDrawing(scope: Scope, labels: DrawingLayout["labels"], from: string | undefined): void {
  const root = rootOf(scope.text);
  const styles = new Styles(root);
  const texts: Line[][] = [];
  const embedded: XmlElement[] = [];
  function visit(element: XmlElement): void {
    const { local, attributes, contentStart, contentEnd } = element;
    // Each `systemLanguage` is a translation that the drawing has already.
    if (attributes.translate === "no" || attributes.systemLanguage || local === "metadata") return;
    if (local === "foreignObject") {
      embedded.push(element);
      readHtml(excerptAt(scope, contentStart, scope.text.slice(contentStart, contentEnd)), {
        xhtml: true,
        from,
      });
      return;
    }
    if (local === "text") texts.push(readLines(scope, element, styles));
    if (local === "text" && texts.at(-1)?.some(({ run }) => run)) dropLetterPlaces(scope, element);
    if (/^(title|desc|flowPara)$/.test(local) && isProse(textOf(element)))
      addRun(
        scope,
        xmlPieces(scope.text, element.children, aside),
        { syntax: "markup" },
        { role: local === "flowPara" ? undefined : "alt text" },
      );
    const language = attributes["xml:lang"] && attributeRange(scope.text, element, "xml:lang");
    if (language) addSlot(scope, { kind: "language", ...language, template: "{tag}" });
    childElements(element).forEach(visit);
  }
  visit(root);

  const all = texts.flat();
  const rooms = new Map(roomsOf(root, all).map((room, index) => [all[index]?.element, room]));
  for (const sentence of texts.flatMap(sentencesOf)) {
    const { segment, slots } = addSpreadRuns(
      scope,
      sentence.map(({ run }) => ({ run, form: FORM })),
      { role: "label in a drawing" },
    );
    labels[segment.id] = sentence.map(({ element, size, family, bold, width }, index) => ({
      ...(slots[index]?.line && { line: slots[index].line }),
      ...{ size, family, bold, room: width, limit: "", ...rooms.get(element) },
      resize: resizing(scope.text, element),
    }));
  }
  const [html] = embedded.filter((element) => textOf(element).trim());
  if (html)
    warnAt(
      scope,
      html.start,
      "low-confidence",
      "Labels that are written as HTML are translated, but not measured. See whether they fit their shapes.",
    );
  const [picture] = descendants(root, "image");
  if (picture)
    warnAt(
      scope,
      picture.start,
      "text-skipped",
      "Any text in the pictures that the drawing holds is not translated.",
    );
}

export const extractor: Extractor<DrawingLayout> = {
  async extract(bytes, context) {
    const labels: DrawingLayout["labels"] = {};
    const reader = textExtractor({
      declaration: XML_DECLARATION,
      read: (scope) => readDrawing(scope, labels, context.from),
    });
    const extraction = await reader.extract(bytes, context);
    return { ...extraction, layout: { ...extraction.layout, labels } };
  },
  verify: textExtractor({ declaration: XML_DECLARATION, read: () => undefined, parse: rootOf }).verify,
};
