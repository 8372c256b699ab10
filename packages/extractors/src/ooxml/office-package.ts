import { posix } from "node:path";
import {
  IsoglotError,
  type PackageLayout,
  type Passage,
  type Slot,
  type TextEncoding,
  type TextFrame,
} from "@isoglot/model";
import { childElements, type XmlElement } from "@isoglot/platform/xml";
import { openZip, type Zip } from "@isoglot/platform/zip";
import { decodeText, XML_DECLARATION } from "@isoglot/text/encoding";
import { parsePart } from "../zipped/xml-part.js";

export { parsePart };

/** An XML part, and the slots that have been found in it. */
export interface Part {
  path: string;
  source: string;
  slots: Slot[];
}

export interface Relationship {
  id: string;
  /** The last step of the type's URI, which transitional and strict files share: "header", "chart". */
  type: string;
  /** The target's path in the zip. Absent where it is external or missing. */
  path?: string;
}

/** Part names compare without case, and may be percent-encoded on either side (ECMA-376-2 §6.2.2). */
function comparable(path: string): string {
  const slashed = path.replaceAll("\\", "/").toLowerCase();
  try {
    return slashed.includes("%") ? decodeURIComponent(slashed) : slashed;
  } catch {
    return slashed;
  }
}

/** An Open Packaging Conventions file (ECMA-376-2), and the layout that grows as its parts are read. */
export class OfficePackage {
  readonly zip: Zip;
  passages: Passage[] = [];
  private readonly paths: Map<string, string>;
  private readonly opened = new Map<string, Part & { encoding: TextEncoding }>();
  private readonly roots = new Map<string, XmlElement>();
  private readonly claimed = new Set<string>();
  private readonly kept = new Set<string>();
  private readonly links = new Map<string, Relationship[]>();
  private readonly embedded: Record<string, PackageLayout> = {};
  private readonly frames: Record<string, TextFrame[]> = {};

  constructor(zip: Zip) {
    this.zip = zip;
    this.paths = new Map(zip.names.map((name) => [comparable(name), name]));
  }

  /** The same object each time, so that several readers can add slots to it. */
  part(path: string): Part {
    const known = this.opened.get(path);
    if (known) return known;
    const { text, encoding } = decodeText(this.zip.read(path), { declaration: XML_DECLARATION });
    const part = { path, source: text, encoding, slots: [] };
    this.opened.set(path, part);
    return part;
  }

  /** The tree of a part that several readers consult, such as a theme. It is kept as long as the package is. */
  sharedRoot(path: string): XmlElement {
    const root = this.roots.get(path) ?? parsePart(this.part(path));
    this.roots.set(path, root);
    return root;
  }

  /** True the first time only: several slides can point at one part, which must be read once. */
  claim(path: string): boolean {
    const isNew = !this.claimed.has(path);
    this.claimed.add(path);
    return isNew;
  }

  /** Those of a part; with no path, those of the package. */
  relationships(path = ""): Relationship[] {
    const found = this.links.get(path) ?? this.readRelationships(path);
    this.links.set(path, found);
    return found;
  }

  /** The paths of the parts that a part points at, with any of these types. */
  related(path: string, ...types: string[]): string[] {
    const links = this.relationships(path).filter(({ type }) => types.includes(type));
    return [...new Set(links.flatMap((link) => link.path ?? []))];
  }

  /** The path that an `r:id` in a part stands for. */
  target(path: string, id: string | undefined): string | undefined {
    return this.relationships(path).find((link) => link.id === id)?.path;
  }

  mainPath(): string {
    const [path] = this.related("", "officeDocument");
    if (path) return path;
    throw new IsoglotError("corrupt-file", "The file's main part is missing.");
  }

  embed(path: string, layout: PackageLayout): void {
    this.embedded[path] = layout;
  }

  /** Lists a part in the layout even if it has no slots, since fitting may change it. */
  keep(path: string): void {
    this.kept.add(this.part(path).path);
  }

  addFrame(path: string, frame: TextFrame): void {
    this.frames[path] ??= [];
    this.frames[path].push(frame);
  }

  allFrames(): TextFrame[] {
    return Object.values(this.frames).flat();
  }

  layout(): PackageLayout {
    const parts: PackageLayout["parts"] = { ...this.embedded };
    for (const { path, encoding, slots } of this.opened.values()) {
      if (slots.length > 0 || this.kept.has(path)) parts[path] = { kind: "splice", encoding, slots };
    }
    return {
      kind: "package",
      parts,
      ...(Object.keys(this.frames).length > 0 && { frames: this.frames }),
      ...(this.passages.length > 0 && { passages: this.passages }),
    };
  }

  private readRelationships(path: string): Relationship[] {
    const folder = posix.dirname(`/${path.replaceAll("\\", "/")}`);
    const find = (target: string) => this.paths.get(comparable(posix.resolve(folder, target).slice(1)));
    const list = find(`_rels/${path.split(/[\\/]/).at(-1)}.rels`);
    if (!list) return [];
    return childElements(parsePart(this.part(list)), "Relationship").map(({ attributes }) => ({
      id: attributes.Id ?? "",
      type: posix.basename(attributes.Type ?? ""),
      path:
        attributes.TargetMode === "External"
          ? undefined
          : find((attributes.Target ?? "").replaceAll("\\", "/")),
    }));
  }
}

export async function openPackage(bytes: Uint8Array): Promise<OfficePackage> {
  return new OfficePackage(await openZip(bytes));
}
