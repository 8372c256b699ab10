import { posix } from "node:path";
import type { Extraction, Extractor, PackageLayout, StageContext, TextEncoding } from "@isoglot/model";
import { openZip, type Zip } from "@isoglot/platform/zip";
import { decodeText } from "@isoglot/text/encoding";
import { readHtml } from "../html/extract-html.js";
import { DECLARATION } from "../html/index.js";
import { type PictureUse, withPictures } from "../inner-pictures/hand-back.js";
import { findingsOf, openScope, type Scope } from "../text/scope.js";
import { readXmlPart } from "../zipped/xml-part.js";
import { readNcx, readPackageDocument } from "./metadata.js";
import { packagePaths, type Resource, refuseProtected, resourcesOf } from "./publication.js";

const XHTML = "application/xhtml+xml";
const CHAPTERS = [XHTML, "text/html", "text/x-oeb1-document"];
const NCX = "application/x-dtbncx+xml";
const OVERLAY = "application/smil+xml";

const SNIFFED_BYTES = 4096;

type Book = Extraction<PackageLayout>;

function addPart(
  book: Book,
  part: { path: string; source: string; encoding: TextEncoding },
  read: (scope: Scope) => void,
  settings?: StageContext["settings"],
): void {
  const { path, source, encoding } = part;
  if (Object.hasOwn(book.layout.parts, path)) return;
  const scope = openScope(source, { idPrefix: `${path}#`, place: posix.basename(path), settings });
  read(scope);
  const { segments, slots, warnings } = findingsOf(scope);
  for (const segment of segments) book.segments.push(segment);
  book.warnings.push(...warnings);
  if (slots.length > 0) book.layout.parts[path] = { kind: "splice", encoding, slots };
}

/** Reading systems go by a chapter's content where the manifest gives it an odd type. */
function typeOf(zip: Zip, { path, type: given, isRead }: Resource): string {
  const type = given.replace(/;.*/, "").trim().toLowerCase();
  if (CHAPTERS.includes(type) || !(isRead || /\.x?html?$/i.test(path))) return type;
  const head = zip.read(path).subarray(0, SNIFFED_BYTES).toString("latin1").replaceAll("\0", "");
  if (!/<(?:html|body)\b/i.test(head)) return type;
  return /<\?xml|xmlns=/.test(head) ? XHTML : "text/html";
}

function addResource(book: Book, zip: Zip, resource: Resource, { from, settings }: StageContext): void {
  const { path } = resource;
  const type = typeOf(zip, resource);
  const place = posix.basename(path);
  if (CHAPTERS.includes(type)) {
    const {
      text: source,
      encoding,
      warnings,
    } = decodeText(zip.read(path), { from, declaration: DECLARATION });
    book.warnings.push(...warnings.map((warning) => ({ ...warning, place })));
    const options = { xhtml: type === XHTML, from, comments: settings.comments };
    addPart(book, { path, source, encoding }, (scope) => readHtml(scope, options), settings);
  } else if (type === NCX) {
    const part = readXmlPart(zip, path);
    addPart(book, part, (scope) => readNcx(scope, part.root));
  }
}

export const extractor: Extractor<PackageLayout> = {
  async extract(bytes, context) {
    const zip = await openZip(bytes);
    const book: Book = { segments: [], layout: { kind: "package", parts: {} }, warnings: [] };
    const pictures: PictureUse[] = [];
    for (const path of packagePaths(zip)) {
      const part = readXmlPart(zip, path);
      const resources = resourcesOf(zip, path, part.root);
      refuseProtected(zip, resources);
      addPart(book, part, (scope) => readPackageDocument(scope, part.root));
      for (const resource of resources) {
        if (resource.type.startsWith("image/"))
          pictures.push({ path: resource.path, place: posix.basename(resource.path) });
        if (zip.has(resource.path)) addResource(book, zip, resource, context);
        else if (resource.isRead) {
          book.warnings.push({
            code: "text-skipped",
            message: "The book lists this chapter but lacks it.",
            place: resource.path,
          });
        }
      }
      if (resources.some(({ type }) => type === OVERLAY)) {
        book.warnings.push({
          code: "text-skipped",
          message: "The book's narration stays in the source language.",
        });
      }
    }
    return withPictures(book, zip, pictures, context);
  },
};
