import { parseXml } from "@isoglot/platform/xml";
import { addSlot, type Scope } from "../text/scope.js";
import { textExtractor } from "../text/text-extractor.js";
import { readHtml } from "./extract-html.js";
import { type HtmlNode, parseHtml } from "./parse-html.js";

const XHTML = "application/xhtml+xml";

/** In an XML declaration, `<meta charset>` or `<meta http-equiv>`. */
export const DECLARATION = /(?:^<\?xml[^>]*?\sencoding|<meta\b[^>]*?\bcharset)\s*=\s*["']?([\w.:-]+)/i;

/** Browsers read a page that names no charset in a legacy one, which is harmless only while it is ASCII. */
function addCharsetSlot(scope: Scope, nodes: readonly HtmlNode[]): void {
  if (DECLARATION.test(scope.text) || /\P{ASCII}/u.test(scope.text)) return;
  const head = nodes
    .flatMap((node) => (node.kind === "element" && node.name === "html" ? node.children : node))
    .find((node) => node.kind === "element" && node.name === "head");
  if (head?.kind !== "element") return;
  const segments = scope.collection.placed.map(({ segment }) => segment.id);
  addSlot(scope, { kind: "charset", start: head.content.start, end: head.content.start, segments });
}

export const extractor = textExtractor({
  declaration: DECLARATION,
  read(scope, { mime, from, settings }) {
    const xhtml = mime === XHTML;
    if (xhtml) parseXml(scope.text);
    const nodes = readHtml(scope, { xhtml, from, comments: settings.comments });
    if (!xhtml) addCharsetSlot(scope, nodes);
  },
  parse: (text, { mime }) => (mime === XHTML ? parseXml(text) : parseHtml(text)),
});
