import { posix } from "node:path";
import { IsoglotError } from "@isoglot/model";
import { attributeOf, childElements, descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import type { Zip } from "@isoglot/platform/zip";
import { readXmlPart } from "../zipped/xml-part.js";

const CONTAINER = "META-INF/container.xml";
const ENCRYPTION = "META-INF/encryption.xml";

export interface Resource {
  /** In the zip. */
  path: string;
  type: string;
  /** It is part of the reading order. */
  isRead: boolean;
}

/** The path in the zip that a URL stands for, however the book escapes or composes its characters. */
function resolve(zip: Zip, folder: string, url: string): string {
  const written = posix.join("/", folder, url).slice(1);
  if (zip.has(written)) return written;
  const decoded = written.replace(/(%[\da-f]{2})+/gi, (escaped) =>
    Buffer.from(escaped.replaceAll("%", ""), "hex").toString(),
  );
  const comparable = (path: string) => path.normalize().toLowerCase();
  return zip.has(decoded)
    ? decoded
    : (zip.names.find((name) => comparable(name) === comparable(decoded)) ?? decoded);
}

/** The package documents: one for each rendition (EPUB 3.3 §4.2.6.3.1). */
export function packagePaths(zip: Zip): string[] {
  const files = descendants(readXmlPart(zip, CONTAINER).root, "rootfile");
  const packages = files.filter(
    ({ attributes }) => attributes["media-type"]?.includes("oebps-package") ?? true,
  );
  if (packages.length === 0)
    throw new IsoglotError("corrupt-file", `${CONTAINER} names no package document.`);
  return packages.map(({ attributes }) => resolve(zip, "", attributes["full-path"] ?? ""));
}

/** The files of a package: those that are read first, in their order. */
export function resourcesOf(zip: Zip, path: string, root: XmlElement): Resource[] {
  const spine = childElements(findChild(root, "spine") ?? root, "itemref");
  const order = new Map(spine.map(({ attributes }, index) => [attributes.idref, index]));
  const rank = ({ attributes }: XmlElement) => order.get(attributes.id) ?? spine.length;
  return childElements(findChild(root, "manifest") ?? root, "item")
    .filter(({ attributes }) => !/^[a-z]+:/i.test(attributes.href ?? ""))
    .sort((a, b) => rank(a) - rank(b))
    .map(({ attributes }) => ({
      path: resolve(zip, posix.dirname(path), attributes.href ?? ""),
      type: attributes["media-type"] ?? "",
      isRead: order.has(attributes.id),
    }));
}

/** Fonts are often obfuscated in books that are otherwise open, so only encrypted text counts as protection. */
export function refuseProtected(zip: Zip, resources: Resource[]): void {
  if (!zip.has(ENCRYPTION)) return;
  const references = descendants(readXmlPart(zip, ENCRYPTION).root, "CipherReference");
  const encrypted = new Set(
    references.map((reference) => resolve(zip, "", attributeOf(reference, "URI") ?? "")),
  );
  if (!resources.some(({ path, isRead }) => isRead && encrypted.has(path))) return;
  throw new IsoglotError("password-required", "The book is protected by DRM, so its text cannot be read.");
}
