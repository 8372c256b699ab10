// TMX 1.4b. What a model wrote carries its key, so that it can be imported as what it was.
import {
  escapeXmlAttribute,
  escapeXmlText,
  findEditFault,
  IsoglotError,
  isSameLanguage,
  parseInline,
  parseLanguageCode,
} from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import { readVersion } from "@isoglot/platform/version";
import {
  attributeOf,
  childElements,
  findChild,
  parseXml,
  textOf,
  type XmlElement,
} from "@isoglot/platform/xml";
import { decodeText, XML_DECLARATION } from "@isoglot/text/encoding";
import type { MemoryEntry } from "../contract.js";
import { approvedEntry } from "./approve.js";

const ORIGIN = "x-isoglot-origin-1";
const MEANING = "x-isoglot-meaning";
const UNKNOWN = "und";

/** Shows whether a person has edited a unit since it was exported. */
const checkOf = (source: string, text: string) => sha256(escapeXmlText(`${source}\n${text}`)).slice(0, 12);

function writeVariant(language: string, text: string): string {
  const content = parseInline(text).map((token) => {
    if (token.kind === "text") return escapeXmlText(token.text);
    if (token.kind === "atom") return `<ph x="${token.id}"/>`;
    return token.kind === "open" ? `<bpt i="${token.id}" x="${token.id}"/>` : `<ept i="${token.id}"/>`;
  });
  return `<tuv xml:lang="${escapeXmlAttribute(language)}"><seg>${content.join("")}</seg></tuv>`;
}

function writeUnit({ source, text, from = UNKNOWN, to, meaning, ...origin }: MemoryEntry): string {
  const property = (type: string, value: string) => `<prop type="${type}">${escapeXmlText(value)}</prop>`;
  const lines = [
    meaning && property(MEANING, meaning),
    origin.engine && property(ORIGIN, JSON.stringify({ ...origin, check: checkOf(source, text) })),
    writeVariant(from, source),
    writeVariant(to, text),
  ];
  const body = lines.map((line) => (line ? `      ${line}\n` : "")).join("");
  return `    <tu srclang="${escapeXmlAttribute(from)}">\n${body}    </tu>\n`;
}

export function writeTmx(entries: readonly MemoryEntry[]): string {
  const header = `creationtool="Isoglot" creationtoolversion="${readVersion()}" segtype="paragraph" o-tmf="Isoglot" adminlang="en" srclang="*all*" datatype="plaintext"`;
  const units = entries.map(writeUnit).join("");
  return `<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n  <header ${header}/>\n  <body>\n${units}  </body>\n</tmx>\n`;
}

/** A segment with inline tags. `ids` gives the target's codes the numbers that they got in the source. */
function readSegment(variant: XmlElement, ids: Map<string, number>): string {
  const spans = new Map<string | undefined, number>();
  let position = 0;
  const idOf = (element: XmlElement) => {
    const { x, i } = element.attributes;
    // Isoglot's own codes are empty, and keep their numbers.
    if (element.children.length === 0 && Number(x) > 0) return Number(x);
    const name = x ?? `${element.local} ${i ?? position++}`;
    ids.set(name, ids.get(name) ?? ids.size + 1);
    return ids.get(name) ?? 0;
  };
  const read = (parent: XmlElement): string[] =>
    parent.children.map((node) => {
      if (node.kind !== "element") return textOf(node);
      if (node.local === "ept") return `</g${spans.get(node.attributes.i)}>`;
      const id = idOf(node);
      if (node.local === "hi") return `<g${id}>${read(node).join("")}</g${id}>`;
      if (node.local !== "bpt") return `<x${id}/>`;
      spans.set(node.attributes.i, id);
      return `<g${id}>`;
    });
  const segment = findChild(variant, "seg");
  return segment ? read(segment).join("") : "";
}

function originOf(json: string | undefined): (Partial<MemoryEntry> & { check?: string }) | undefined {
  try {
    return JSON.parse(json ?? "");
  } catch {
    return undefined;
  }
}

export interface TmxContent {
  /** Exported by Isoglot as a model's, and not edited since. */
  machine: MemoryEntry[];
  approved: MemoryEntry[];
  /** Translations with no source, no text, an unknown language, or tags that differ from their source's. */
  skipped: number;
}

function readUnit(unit: XmlElement, usualSource: string | undefined, content: TmxContent): void {
  const property = (type: string) =>
    childElements(unit, "prop")
      .filter(({ attributes }) => attributes.type === type)
      .map(textOf)[0];
  const variants = childElements(unit, "tuv").map((element) => ({
    element,
    language: parseLanguageCode(attributeOf(element, "lang") ?? ""),
  }));
  const named = parseLanguageCode(unit.attributes.srclang ?? usualSource ?? "");
  const origin = named
    ? variants.find(({ language }) => language && isSameLanguage(language, named))
    : variants[0];
  for (const { element, language: to } of variants.filter((variant) => variant !== origin)) {
    const ids = new Map<string, number>();
    const source = origin ? readSegment(origin.element, ids) : "";
    const text = readSegment(element, ids);
    const [from, meaning] = [origin?.language, property(MEANING)];
    const { check, key, ...made } = originOf(property(ORIGIN)) ?? {};
    if (!to || !source.trim() || findEditFault(source, text)) content.skipped++;
    else if (key && check === checkOf(source, text))
      content.machine.push({ ...made, key, source, text, from, to, meaning });
    else
      content.approved.push(
        approvedEntry({ segment: { text: source, context: { meaning } }, text }, from, to),
      );
  }
}

export function readTmx(bytes: Uint8Array): TmxContent {
  const content: TmxContent = { machine: [], approved: [], skipped: 0 };
  let usualSource: string | undefined;
  const root = parseXml(decodeText(bytes, { declaration: XML_DECLARATION }).text, {
    consume(element) {
      if (element.local === "header") usualSource = element.attributes.srclang;
      if (element.local === "tu") readUnit(element, usualSource, content);
      return element.local === "tu";
    },
  });
  if (root.local !== "tmx") throw new IsoglotError("wrong-format", "This is not a TMX file.");
  return content;
}
