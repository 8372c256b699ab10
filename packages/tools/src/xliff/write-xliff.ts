// XLIFF 1.2, the version that every CAT tool opens.
import {
  escapeXmlAttribute,
  escapeXmlText,
  type InlineToken,
  parseInline,
  printInline,
  type Segment,
  type Warning,
} from "@isoglot/model";
import { readVersion } from "@isoglot/platform/version";
import { RECORD_AUTHOR, type SourceRecord } from "./source-record.js";

const LONGEST_HINT = 80;

const STATES = {
  copied: { state: "needs-translation" },
  machine: { state: "needs-review-translation", "state-qualifier": "leveraged-mt" },
  approved: { state: "translated", "state-qualifier": "exact-match" },
};

export interface UnitToWrite {
  segment: Segment;
  /** Tagged text. */
  source: string;
  target?: { text: string; state: keyof typeof STATES };
  /** What the tags stand for, where that is known. */
  literals: ReadonlyMap<string, string>;
  warnings: readonly Warning[];
}

export interface XliffToWrite {
  name: string;
  mime: string;
  from?: string;
  record: SourceRecord;
  units: readonly UnitToWrite[];
}

function attributes(values: Record<string, string | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value);
  return given.map(([name, value = ""]) => ` ${name}="${escapeXmlAttribute(value)}"`).join("");
}

function writeInline(text: string, literals: UnitToWrite["literals"]): string {
  const write = (token: InlineToken) => {
    if (token.kind === "text") return escapeXmlText(token.text);
    if (token.kind === "close") return "</g>";
    if (token.kind === "open") return `<g id="${token.id}">`;
    const literal = literals.get(printInline([token]))?.replace(/[^\P{Cc}\t\n]/gu, "") ?? "";
    const hint = [...literal].slice(0, LONGEST_HINT).join("");
    return `<x${attributes({ id: `${token.id}`, "equiv-text": hint })}/>`;
  };
  return parseInline(text).map(write).join("");
}

function notesOf({ segment: { place, context = {}, maxLength }, warnings }: UnitToWrite): string[] {
  const { role, heading, meaning, comment } = context;
  // The length is a wish. As `maxwidth` it would be a rule.
  const about = [
    place,
    role,
    heading && `under "${heading}"`,
    meaning,
    maxLength && `room for ${maxLength} characters`,
  ];
  const notes = [about.filter(Boolean).join("; "), comment, ...warnings.map(({ message }) => message)];
  return notes.flatMap((note) => (note ? `<note>${escapeXmlText(note)}</note>` : []));
}

function writeUnit(unit: UnitToWrite): string[] {
  const { segment, source, target, literals } = unit;
  const children = [
    `<source>${writeInline(source, literals)}</source>`,
    ...(target
      ? [`<target${attributes(STATES[target.state])}>${writeInline(target.text, literals)}</target>`]
      : []),
    ...notesOf(unit),
  ];
  return [
    `<trans-unit${attributes({ id: segment.id, resname: segment.context?.key })} xml:space="preserve">`,
    ...children.map((child) => `  ${child}`),
    "</trans-unit>",
  ];
}

export function writeXliff({ name, mime, from = "und", record, units }: XliffToWrite): string {
  const file = {
    original: name,
    datatype: `x-${mime}`,
    "source-language": from,
    "target-language": record.to,
    "tool-id": "isoglot",
  };
  const body = units.flatMap(writeUnit).map((line) => `      ${line}\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
  <file${attributes(file)}>
    <header>
      <tool${attributes({ "tool-id": "isoglot", "tool-name": "Isoglot", "tool-version": readVersion() })}/>
      <note from="${RECORD_AUTHOR}">${escapeXmlText(JSON.stringify(record))}</note>
    </header>
    <body>
${body.join("")}    </body>
  </file>
</xliff>
`;
}
