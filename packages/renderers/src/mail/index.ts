import { isAscii } from "node:buffer";
import {
  lineEndOf,
  type MailLayout,
  type MailPart,
  type Range,
  type Renderer,
  stripTags,
  type Warning,
} from "@isoglot/model";
import { fillSlots } from "../splice/fill-slots.js";
import { base64Lines, headerWords, quotedPrintableLines } from "./encodings.js";

interface Edit extends Range {
  text: string;
}

function encode({ kind, type }: MailPart, bytes: Uint8Array): { headers: string[]; lines: string[] } {
  const encoding = (name: string) => `Content-Transfer-Encoding: ${name}`;
  if (kind === "file") return { headers: [encoding("base64")], lines: [...base64Lines(bytes), ""] };
  if (kind === "mail")
    return {
      headers: [encoding(isAscii(bytes) ? "7bit" : "8bit")],
      lines: Buffer.from(bytes).toString("latin1").split(/\r?\n/),
    };
  const lines = quotedPrintableLines(new TextDecoder().decode(bytes));
  return { headers: [`Content-Type: ${type}; charset=utf-8`, encoding("quoted-printable")], lines };
}

function partEdits(source: string, part: MailPart, bytes: Uint8Array, more: string[]): Edit[] {
  const lineEnd = lineEndOf(source);
  const { headers, lines } = encode(part, bytes);
  const removals = part.outdated.map(({ start, end }) => ({
    start,
    end: end + (source.startsWith("\r\n", end) ? 2 : 1),
    text: "",
  }));
  // From the end of the headers on, since a careless program may have left out the empty line.
  return [
    ...removals,
    { start: part.headersEnd, end: part.end, text: [...more, ...headers, "", ...lines].join(lineEnd) },
  ];
}

export const renderer: Renderer<MailLayout> = {
  async render({ bytes, layout, segments, translations, inner }, { from, target }) {
    const source = Buffer.from(bytes).toString("latin1");
    const warnings: Warning[] = [];
    const { subject, parts } = layout;
    const version = layout.statesMime || parts.length > 1 ? [] : ["MIME-Version: 1.0"];
    const edits = parts.flatMap((part) => {
      const translated = inner?.get(part.id);
      if (translated?.sidecars?.length)
        warnings.push({
          code: "option-ignored",
          message: "Further files, such as subtitles, are not added to a mail.",
          place: "attachments",
        });
      return translated ? partEdits(source, part, translated.bytes, version) : [];
    });
    const words = subject && translations[subject.segment]?.text;
    if (subject && words && words !== segments[0]?.text) {
      const value = headerWords(subject.prefix + stripTags(words)).join(`${lineEndOf(source)} `);
      edits.push({ start: subject.start, end: subject.end, text: `Subject: ${value}` });
    }
    if (edits.length === 0) return { bytes, warnings };
    if (from !== target) edits.push(...layout.languages.map((range) => ({ ...range, text: target })));
    if (layout.isSigned)
      warnings.push({
        code: "signature-broken",
        message: "The mail was signed. The signature does not hold for the translation.",
      });
    return {
      bytes: Buffer.from(
        fillSlots(source, edits, ({ text }) => text),
        "latin1",
      ),
      warnings,
    };
  },
};
