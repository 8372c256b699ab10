// Characters, names and references, by the productions of XML 1.0 (fifth edition).
import { IsoglotError, lineFinder } from "@isoglot/model";

/** §2.3. Pairs of surrogates stand for U+10000 to U+EFFFF. */
const NAME_START = String.raw`:A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\udb7f\uf900-\ufdcf\ufdf0-\ufffd`;
export const NAME = String.raw`[${NAME_START}][${NAME_START}\-.\d\xb7\u0300-\u036f\u203f\u2040\udc00-\udfff]*`;
export const SPACE = String.raw`[ \t\r\n]`;

/** §2.2. */
export const FORBIDDEN_CHARACTER = /[^\t\n\r -\ufffd]/;

const REFERENCE = new RegExp(String.raw`&(?:(?:#(\d+)|#x([\da-fA-F]+)|(${NAME}));)?`, "g");
const PREDEFINED = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

/** A document's text, and what its prolog has said about how to read it. */
export interface XmlSource {
  text: string;
  hasDoctype: boolean;
  /** XML 1.1 allows references to control characters. */
  allowsControls: boolean;
}

export function malformed({ text }: XmlSource, offset: number, cause: string): IsoglotError {
  const { line, column } = lineFinder(text)(offset);
  return new IsoglotError("syntax-error", `Malformed XML at line ${line}, column ${column}: ${cause}.`);
}

function characterOf(code: number, { allowsControls }: XmlSource): string | undefined {
  if (code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return undefined;
  const character = String.fromCodePoint(code);
  return FORBIDDEN_CHARACTER.test(character) && !(allowsControls && code < 0x20) ? undefined : character;
}

/**
 * Decodes character data that begins at `start`. A document's own entities are never expanded or fetched:
 * with a DTD, a reference to one stands for itself.
 */
export function decodeReferences(data: string, start: number, source: XmlSource): string {
  if (!data.includes("&")) return data;
  return data.replace(REFERENCE, (written, decimal?: string, hex?: string, name?: string) => {
    const code = decimal ? Number(decimal) : hex ? Number.parseInt(hex, 16) : 0;
    const meant = name ? PREDEFINED.get(name) : characterOf(code, source);
    if (meant !== undefined) return meant;
    if (name && source.hasDoctype) return written;
    const cause =
      written === "&"
        ? "a bare & must be written &amp;"
        : `${written} is no known ${name ? "entity" : "character"}`;
    // `data` has had its line ends joined, so the place is looked up in the text.
    const pattern = new RegExp(REFERENCE);
    pattern.lastIndex = start;
    let found = pattern.exec(source.text);
    while (found && found[0] !== written) found = pattern.exec(source.text);
    throw malformed(source, found?.index ?? start, cause);
  });
}
