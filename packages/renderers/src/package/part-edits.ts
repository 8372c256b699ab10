import { escapeXmlAttribute, type PackageLayout, type Range, type Slot } from "@isoglot/model";
import { parseXml } from "@isoglot/platform/xml";
import type { Zip } from "@isoglot/platform/zip";
import { decodeAs } from "@isoglot/text/encoding";

const START_TAG = /<[^\s>/]+(?:\s+[^\s=]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*\/?>/y;

function startTagAt(source: string, at: number): string {
  START_TAG.lastIndex = at;
  return START_TAG.exec(source)?.[0] ?? "";
}

export const attributesAt = (source: string, at: number) =>
  parseXml(startTagAt(source, at).replace(/\/?>$/, "/>")).attributes;

/** Markup with attributes of its first tag set, or taken away where they have no value. The rest keeps its bytes. */
export function withAttributes(markup: string, changes: Record<string, string | undefined>): string {
  const tag = startTagAt(markup, 0);
  const written = (name: string) => {
    const value = changes[name];
    return value === undefined ? "" : ` ${name}="${escapeXmlAttribute(value)}"`;
  };
  const missing = new Set(Object.keys(changes));
  const changed = tag.replace(/\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g, (whole, name: string) =>
    missing.delete(name) ? written(name) : whole,
  );
  const added = [...missing].map(written).join("");
  return changed.replace(/\s*\/?>$/, (end) => added + end) + markup.slice(tag.length);
}

/** So many decimals are finer than any screen or printer. */
export const rounded = (value: number) => String(Math.round(value * 100) / 100);

/** The changes that fitting makes to the parts of a package, as further slots. */
export class PartEdits {
  readonly slots = new Map<string, Slot[]>();
  private readonly sources = new Map<string, string>();
  private readonly zip: Zip;
  private readonly layout: PackageLayout;

  constructor(zip: Zip, layout: PackageLayout) {
    this.zip = zip;
    this.layout = layout;
  }

  source(path: string): string {
    const part = this.layout.parts[path];
    const source =
      this.sources.get(path) ?? (part?.kind === "splice" ? decodeAs(this.zip.read(path), part.encoding) : "");
    this.sources.set(path, source);
    return source;
  }

  add(path: string, slot: Slot): void {
    const slots = this.slots.get(path) ?? [];
    this.slots.set(path, slots);
    slots.push(slot);
  }

  /** `rewrite` is given the range with its translations already in it. */
  rewrite(path: string, { start, end }: Range, rewrite: (markup: string) => string): void {
    this.add(path, { kind: "rewrite", start, end, rewrite });
  }

  insert(path: string, at: number, text: string): void {
    this.add(path, { kind: "fixed", start: at, end: at, text });
  }

  attributes(path: string, at: number) {
    return attributesAt(this.source(path), at);
  }

  /** Changes the start tag at an offset. */
  setAttributes(path: string, at: number, changes: Record<string, string | undefined>): void {
    const end = at + startTagAt(this.source(path), at).length;
    this.rewrite(path, { start: at, end }, (tag) => withAttributes(tag, changes));
  }
}
