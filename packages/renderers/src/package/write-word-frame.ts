import type { FrameParagraph, TabStop } from "@isoglot/model";
import { descendants, findChild, parseXml, type XmlElement } from "@isoglot/platform/xml";
import {
  attributesOf,
  openProperties,
  type Properties,
  printProperties,
  setChild,
  wordAttributePrefix,
} from "../splice/office/edit-element.js";
import { editChild } from "./edit-child.js";
import { addBreaks, type ParagraphChange } from "./paragraph-change.js";
import { resizeGaps } from "./write-gaps.js";

const TWIPS_PER_POINT = 20;
/** ECMA-376 §17.3.2.28, as far as the sizes. */
const RUN_ORDER =
  `ins del moveFrom moveTo rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow emboss
  imprint noProof snapToGrid vanish webHidden color spacing w kern position sz szCs`.split(/\s+/);
/** ECMA-376 §17.3.1.26, as far as the properties of the paragraph's mark. */
const PARAGRAPH_ORDER =
  `pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr
  shd tabs suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi adjustRightInd
  snapToGrid spacing ind contextualSpacing mirrorIndents suppressOverlap jc textDirection textAlignment
  textboxTightWrap outlineLvl divId cnfStyle rPr`.split(/\s+/);

export const twips = (points: number) => String(Math.round(points * TWIPS_PER_POINT));

class WordParagraph {
  private readonly prefix: string;
  private readonly source: string;

  constructor(markup: string, source: string) {
    this.prefix = /^<([\w.-]+:)?/.exec(markup)?.[1] ?? "";
    this.source = source;
  }

  private resize(properties: Properties, scale: number, inherited: number): void {
    const w = wordAttributePrefix(properties, this.prefix, this.source);
    const sizeOf = (local: string) => Number(Object.values(attributesOf(properties, local) ?? {})[0]);
    const size = sizeOf("sz") || inherited * 2;
    for (const [local, halves] of [
      ["sz", size],
      ["szCs", sizeOf("szCs") || size],
    ] as const)
      setChild(properties, RUN_ORDER, local, {
        [`${w}val`]: String(Math.max(2, Math.round(halves * scale))),
      });
  }

  /** The runs of a text box in the paragraph are not its own. */
  resizeRuns(markup: string, scale: number, inherited: number): string {
    const root = parseXml(markup);
    const isOwn = ({ parent }: XmlElement): boolean =>
      parent === root || (parent !== undefined && parent.local !== "r" && isOwn(parent));
    const runs = descendants(root, "r").filter(
      (run) => run.name === `${this.prefix}r` && run.contentStart < run.end && isOwn(run),
    );
    return runs.reduceRight((written, run) => {
      const { start, end } = findChild(run, "rPr") ?? { start: run.contentStart, end: run.contentStart };
      const properties = openProperties(markup.slice(start, end), `${this.prefix}rPr`);
      this.resize(properties, scale, inherited);
      return written.slice(0, start) + printProperties(properties) + written.slice(end);
    }, markup);
  }

  private setTabs(tabs: Properties, w: string, old: TabStop[], stops: TabStop[]): void {
    // A stop of the paragraph's style stays until it is cleared.
    const cleared = old.filter(
      ({ position }) => !stops.some((stop) => twips(stop.position) === twips(position)),
    );
    const all = [
      ...cleared.map(({ position }) => ({ position, kind: "clear", leader: undefined })),
      ...stops,
    ];
    tabs.children = all
      .sort((a, b) => a.position - b.position)
      .map(({ position, kind = "left", leader }) => {
        const attributes = {
          [`${w}val`]: kind,
          ...(leader && { [`${w}leader`]: leader }),
          [`${w}pos`]: twips(position),
        };
        return {
          local: "tab",
          attributes,
          markup: printProperties({ name: `${this.prefix}tab`, attributes, children: [] }),
        };
      });
  }

  setProperties(
    markup: string,
    paragraph: FrameParagraph,
    { scale, indent, stops }: ParagraphChange,
  ): string {
    const opened = openProperties(markup, "");
    editChild(opened, ["pPr"], "pPr", (properties) => {
      const w = wordAttributePrefix(properties, this.prefix, this.source);
      if (stops)
        editChild(properties, PARAGRAPH_ORDER, "tabs", (tabs) =>
          this.setTabs(tabs, w, paragraph.tabs?.stops ?? [], stops),
        );
      if (indent) {
        const old = attributesOf(properties, "ind") ?? {};
        // A strict file knows only `start` and `end`.
        const side = `${w}end` in old || this.source.includes("purl.oclc.org/ooxml") ? "end" : "right";
        setChild(properties, PARAGRAPH_ORDER, "ind", { ...old, [w + side]: twips(indent) });
      }
      if (scale)
        editChild(properties, PARAGRAPH_ORDER, "rPr", (mark) =>
          this.resize(mark, scale, paragraph.inheritedSize),
        );
    });
    return printProperties(opened);
  }

  /** An added line is as tall as the paragraph's last. */
  addBreaks(markup: string, counts: number[]): string {
    const { prefix } = this;
    const last = descendants(parseXml(markup), "rPr").findLast(
      ({ parent }) => parent?.local === "r" || parent?.local === "pPr",
    );
    const size = findChild(last, "sz");
    const format = size ? `<${prefix}rPr>${markup.slice(size.start, size.end)}</${prefix}rPr>` : "";
    const breaks = new RegExp(`<${prefix}(?:br|cr)\\b[^>]*/>`, "g");
    return addBreaks(markup, counts, breaks, `<${prefix}r>${format}<${prefix}br/></${prefix}r>`);
  }
}

/** `source` is that of the paragraph's part. */
export function changeWordParagraph(
  markup: string,
  source: string,
  paragraph: FrameParagraph,
  change: ParagraphChange,
): string {
  const { scale, breaks, indent, stops, gaps } = change;
  const writer = new WordParagraph(markup, source);
  let written = resizeGaps(markup, gaps);
  if (breaks) written = writer.addBreaks(written, breaks);
  if (scale) written = writer.resizeRuns(written, scale, paragraph.inheritedSize);
  return scale || indent || stops ? writer.setProperties(written, paragraph, change) : written;
}
