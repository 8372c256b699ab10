import { describeLanguage, parseLanguageCode } from "@isoglot/model";
import {
  attributeRange,
  childElements,
  descendants,
  findChild,
  textOf,
  type XmlElement,
  type XmlText,
} from "@isoglot/platform/xml";
import { HTML_TEXT } from "../html/attributes.js";
import { readHtml } from "../html/extract-html.js";
import { cdataPiece, readPieces } from "../text/pieces.js";
import { addRun } from "../text/runs.js";
import { addSlot, type Scope, warnAt } from "../text/scope.js";
import { decodedScope, holdsHtml } from "../xml/embedded-html.js";

/** By element or `property`, the metadata that a reader is shown. Names, rights and identifiers stay. */
const ROLES = new Map([
  ["title", "title"],
  ["description", "description"],
  ["subject", "subject"],
  ["belongs-to-collection", "title"],
  ["dcterms:alternative", "title"],
  ["schema:abstract", "description"],
  ["schema:accessibilitySummary", "description"],
  ["se:long-description", "description"],
]);

function addContent(scope: Scope, { children }: XmlElement, role: string): void {
  const texts = children.filter((node): node is XmlText => node.kind === "text" || node.kind === "cdata");
  // Shops write a book's description as escaped HTML.
  const html = texts.find(holdsHtml);
  if (html) readHtml(decodedScope(scope, html), {});
  else {
    const pieces = texts.flatMap((node) =>
      node.kind === "cdata" ? cdataPiece(scope.text, node) : readPieces(scope.text, node, HTML_TEXT),
    );
    addRun(scope, pieces, { syntax: "markup" }, { role });
  }
}

function setAttribute(scope: Scope, element: XmlElement, name: string, template: string): void {
  const range = attributeRange(scope.text, element, name);
  if (range) addSlot(scope, { kind: "language", template, ...range });
}

/** Pages turn the way that the text runs. A book in vertical Japanese or Chinese also turns from the right. */
function addPageDirection(scope: Scope, root: XmlElement, language: string): void {
  const spine = findChild(root, "spine");
  if (!spine || !root.attributes.version?.startsWith("3")) return;
  const name = "page-progression-direction";
  const tag = parseLanguageCode(language);
  if (spine.attributes[name] === "rtl" && tag && describeLanguage(tag).direction === "ltr") {
    warnAt(
      scope,
      spine.start,
      "text-kept",
      "The book keeps its vertical layout, with pages that turn from the right.",
    );
  } else if (name in spine.attributes) setAttribute(scope, spine, name, "{dir}");
  else {
    const start = spine.start + 1 + spine.name.length;
    addSlot(scope, { kind: "language", start, end: start, template: ` ${name}="{dir}"` });
  }
}

/** The package document: the book's title, description, language and guide. */
export function readPackageDocument(scope: Scope, root: XmlElement): void {
  const metadata = descendants(findChild(root, "metadata") ?? root);
  // Such a subject is a term of a catalogue.
  const coded = metadata.filter(({ attributes }) => attributes.property === "authority");
  for (const element of metadata) {
    const role = ROLES.get(element.attributes.property ?? element.local);
    if (!role || coded.some(({ attributes }) => attributes.refines === `#${element.attributes.id}`)) continue;
    addContent(scope, element, role);
    setAttribute(scope, element, "xml:lang", "{tag}");
  }
  // The first is the book's own; any others are those of passages in it.
  const language = metadata.find(({ local, children }) => local === "language" && children.length > 0);
  if (language)
    addSlot(scope, {
      kind: "language",
      start: language.contentStart,
      end: language.contentEnd,
      template: "{tag}",
    });
  setAttribute(scope, root, "xml:lang", "{tag}");
  setAttribute(scope, root, "dir", "{dir}");
  addPageDirection(scope, root, language ? textOf(language).trim() : "");
  for (const reference of childElements(findChild(root, "guide") ?? root, "reference")) {
    const range = attributeRange(scope.text, reference, "title");
    if (!range) continue;
    const form = { syntax: "markup-attribute", quote: scope.text.charAt(range.end) } as const;
    addRun(scope, readPieces(scope.text, range, HTML_TEXT), form, { role: "title" });
  }
}

/** The table of contents of EPUB 2. The author's name and page numbers stay. */
export function readNcx(scope: Scope, root: XmlElement): void {
  setAttribute(scope, root, "xml:lang", "{tag}");
  for (const text of descendants(root, "text")) {
    const { parent } = text;
    if (parent?.local !== "docAuthor" && parent?.parent?.local !== "pageTarget")
      addContent(scope, text, "title");
  }
}
