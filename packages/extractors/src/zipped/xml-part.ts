import { IsoglotError } from "@isoglot/model";
import { type ParseXmlOptions, parseXml, type XmlElement } from "@isoglot/platform/xml";
import type { Zip } from "@isoglot/platform/zip";
import { decodeText, XML_DECLARATION } from "@isoglot/text/encoding";

/** Parses a file of a package. Nobody wrote it by hand, so a syntax error means that the package is damaged. */
export function parsePart(part: { path: string; source: string }, options?: ParseXmlOptions): XmlElement {
  try {
    return parseXml(part.source, options);
  } catch (cause) {
    if (!(cause instanceof IsoglotError)) throw cause;
    const code = cause.code === "syntax-error" ? "corrupt-file" : cause.code;
    throw new IsoglotError(code, `${part.path}: ${cause.message}`, { cause });
  }
}

export function readXmlPart(zip: Zip, path: string, options?: ParseXmlOptions) {
  const { text: source, encoding } = decodeText(zip.read(path), { declaration: XML_DECLARATION });
  return { path, source, encoding, root: parsePart({ path, source }, options) };
}
