import type { XmlElement } from "@isoglot/platform/xml";
import type { StringValue } from "../messages/catalog.js";
import { readContent } from "../messages/xml-values.js";

const ESCAPES: Record<string, string> = { n: "\n", t: "\t" };
const QUOTED = /^"(?:[^"\\<]|\\.|<[^>]*>)*"$/s;
const ARGUMENT = /%(?:\d+\$)?[-+#0,]*\d*(?:\.\d+)?[sdf]/;

/** Reads a string as the resource compiler does: escapes count, and outside quotes white space collapses. */
function decoder(keepsQuotes: boolean): (text: string) => string {
  let inQuotes = false;
  return (text) =>
    text.replace(/\\u([\da-fA-F]{4})|\\(.)|"|[ \t\r\n]+/gs, (match, code?: string, escaped?: string) => {
      if (code) return String.fromCharCode(Number.parseInt(code, 16));
      if (escaped) return ESCAPES[escaped] ?? escaped;
      if (match !== '"') return inQuotes ? match : " ";
      inQuotes = !inQuotes;
      return keepsQuotes ? match : "";
    });
}

/** Nothing, for a reference to another resource. */
export function readString(text: string, element: XmlElement): StringValue | undefined {
  const whole = text.slice(element.contentStart, element.contentEnd).trim();
  if (/^[@?]\S+$/.test(whole)) return undefined;
  // Bare quotes in a CDATA section are meant for the HTML in it.
  const decode = decoder(/^<!\[CDATA\[\s*[^"\s]/.test(whole));
  const { cdata, start, end, ...content } = readContent(text, element, {
    decode,
    isOpaque: ({ local }) => local === "g",
  });
  const quoted = QUOTED.test(text.slice(start, end));
  const range = quoted ? { start: start + 1, end: end - 1 } : { start, end };
  const syntax = element.attributes.formatted !== "false" && ARGUMENT.test(whole) ? "printf" : undefined;
  return { ...range, ...content, style: { type: "android", cdata, quoted }, syntax };
}
