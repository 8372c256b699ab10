import { posix } from "node:path";
import type { Extraction, Extractor, PackageLayout, StageContext, TextEncoding } from "@isoglot/model";
import { decodeText } from "@isoglot/platform/text-encoding";
import { openZip, type Zip } from "@isoglot/platform/zip";
import { readHtml } from "../html/extract-html.js";
import { DECLARATION } from "../html/index.js";
import { findingsOf, openScope, type Scope } from "../text/scope.js";
import { readXmlPart } from "../zipped/xml-part.js";
import { readNcx, readPackageDocument } from "./metadata.js";
import { packagePaths, type Resource, refuseProtected, resourcesOf } from "./publication.js";

const XHTML = "application/xhtml+xml";
const CHAPTERS = [XHTML, "text/html", "text/x-oeb1-document"];
const NCX = "application/x-dtbncx+xml";
const SVG = "image/svg+xml";
const OVERLAY = "application/smil+xml";

type Book = Extraction<PackageLayout>;

function addPart(
  book: Book,
  part: { path: string; source: string; encoding: TextEncoding },
  read: (scope: Scope) => void,
): void {
  const { path, source, encoding } = part;
  if (Object.hasOwn(book.layout.parts, path)) return;
  const scope = openScope(source, { idPrefix: `${path}#`, place: posix.basename(path) });
  read(scope);
  const { segments, slots, warnings } = findingsOf(scope);
  for (const segment of segments) book.segments.push(segment);
  book.warnings.push(...warnings);
  if (slots.length > 0) book.layout.parts[path] = { kind: "splice", encoding, slots };
}

function addResource(book: Book, zip: Zip, { path, type }: Resource, { from, settings }: StageContext): void {
  const place = posix.basename(path);
  if (CHAPTERS.includes(type)) {
    const {
      text: source,
      encoding,
      warnings,
    } = decodeText(zip.read(path), { from, declaration: DECLARATION });
    book.warnings.push(...warnings.map((warning) => ({ ...warning, place })));
    const options = { xhtml: type === XHTML, from, comments: settings.comments };
    addPart(book, { path, source, encoding }, (scope) => readHtml(scope, options));
  } else if (type === NCX) {
    const part = readXmlPart(zip, path);
    addPart(book, part, (scope) => readNcx(scope, part.root));
  } else if (type === SVG && /<(svg:)?text[\s>]/.test(zip.read(path).toString())) {
    book.warnings.push({
      code: "text-skipped",
      message: "The text in this SVG picture is kept as it is.",
      place,
    });
  }
}

export const extractor: Extractor<PackageLayout> = {
  async extract(bytes, context) {
    const zip = await openZip(bytes);
    const book: Book = { segments: [], layout: { kind: "package", parts: {} }, warnings: [] };
    for (const path of packagePaths(zip)) {
      const part = readXmlPart(zip, path);
      const resources = resourcesOf(zip, path, part.root);
      refuseProtected(zip, resources);
      addPart(book, part, (scope) => readPackageDocument(scope, part.root));
      for (const resource of resources) {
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
    return book;
  },
};
