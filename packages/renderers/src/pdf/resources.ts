import { type PDFContext, PDFDict, PDFName, type PDFObject } from "@cantoo/pdf-lib";
import { dictAt } from "@isoglot/page/pdf";

type Kind = "Font" | "XObject" | "ColorSpace" | "Pattern" | "ExtGState" | "Properties";

/** A copy of a resource dictionary to add to. The original may be shared with other pages. */
export class Resources {
  readonly dict: PDFDict;
  private readonly copied = new Map<Kind, PDFDict>();
  private readonly names = new Map<PDFObject, string>();

  constructor(context: PDFContext, original: PDFDict | undefined) {
    this.dict = original?.clone() ?? PDFDict.withContext(context);
  }

  private entries(kind: Kind): PDFDict {
    const entries =
      this.copied.get(kind) ?? dictAt(this.dict, kind)?.clone() ?? PDFDict.withContext(this.dict.context);
    this.copied.set(kind, entries);
    this.dict.set(PDFName.of(kind), entries);
    return entries;
  }

  /** Forgets the original's XObjects, except for these. */
  keepOnly(names: ReadonlySet<PDFName>): void {
    const objects = this.entries("XObject");
    for (const [name, object] of objects.entries()) {
      if (!names.has(name) && this.names.get(object) !== name.asString()) objects.delete(name);
    }
  }

  /** The name, with its slash, under which content can use an object. */
  nameOf(kind: Kind, object: PDFObject): string {
    const known = this.names.get(object);
    if (known) return known;
    const entries = this.entries(kind);
    let number = this.names.size;
    while (entries.has(PDFName.of(`i${number}`))) number++;
    entries.set(PDFName.of(`i${number}`), object);
    this.names.set(object, `/i${number}`);
    return `/i${number}`;
  }
}
