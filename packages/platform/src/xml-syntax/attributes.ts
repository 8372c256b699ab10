// XML 1.0 §3.1 and §3.3.3.
import { decodeReferences, malformed, NAME, SPACE, type XmlSource } from "./characters.js";

const ATTRIBUTE = new RegExp(`${SPACE}+(${NAME})${SPACE}*=${SPACE}*(?:"([^"<]*)"|'([^'<]*)')`, "y");
const NEEDS_DECODING = /[&\t\n\r]/;

/** Fills `attributes` from `position` on, and gives the end of the last one. */
export function readAttributes(
  source: XmlSource,
  position: number,
  attributes: Record<string, string>,
): number {
  for (;;) {
    ATTRIBUTE.lastIndex = position;
    const match = ATTRIBUTE.exec(source.text);
    if (!match) return position;
    const name = match[1] ?? "";
    const value = match[2] ?? match[3] ?? "";
    if (attributes[name] !== undefined)
      throw malformed(source, position + 1, `the attribute ${name} is given twice`);
    attributes[name] = NEEDS_DECODING.test(value)
      ? decodeReferences(value.replace(/\r\n?|[\t\n]/g, " "), position, source)
      : value;
    position = ATTRIBUTE.lastIndex;
  }
}
