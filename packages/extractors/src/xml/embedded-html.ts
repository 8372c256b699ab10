import type { XmlText } from "@isoglot/platform/xml";
import { decodeXML } from "entities/decode";
import { CHARACTER_REFERENCE } from "../text/pieces.js";
import { excerptAt, type Scope } from "../text/scope.js";

const HTML =
  /<\/(?:p|div|span|a|b|i|u|em|strong|h[1-6]|li|td|font|code|pre)>|<(?:p|br ?\/?)>|<img\s|&(?:#\d+|nbsp|amp|[lr][sd]quo);/i;

/** Feeds and exports carry HTML as the text of an element. */
export const holdsHtml = ({ text }: XmlText) => HTML.test(text);

/** A scope for the characters that a text node or a CDATA section stands for. */
export function decodedScope(scope: Scope, { kind, start, end }: XmlText): Scope {
  if (kind === "cdata") {
    return { ...excerptAt(scope, start + 9, scope.text.slice(start + 9, end - 3)), within: "cdata" };
  }
  const offsets: number[] = [];
  const pattern = new RegExp(`${CHARACTER_REFERENCE}|[^&]+|&`, "g");
  const text = scope.text.slice(start, end).replace(pattern, (written, index: number) => {
    const decoded = decodeXML(written);
    for (let unit = 0; unit < decoded.length; unit++) offsets.push(start + index + unit);
    return decoded;
  });
  return { ...scope, text, within: "xml", locate: (offset) => scope.locate(offsets[offset] ?? end) };
}
