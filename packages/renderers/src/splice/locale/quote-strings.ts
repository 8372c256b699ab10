import type { ValueStyle } from "@isoglot/model";

type Style<Type> = Extract<ValueStyle, { type: Type }>;

const C_ESCAPES: Record<string, string> = {
  "\\": "\\\\",
  '"': '\\"',
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\f": "\\f",
};
const PO_WIDTH = 79;
const BEYOND_ASCII = /[\u007f-\uffff]/g;

const unicodeEscape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** JSON's string syntax, which YAML and TOML share. What `also` matches is escaped too. */
export function quoteJson(value: string, also?: RegExp): string {
  const written = JSON.stringify(value);
  return also ? written.replace(also, unicodeEscape) : written;
}

export function writeJson(value: string, { ascii, spellings }: Style<"json">): string {
  const also = ascii ? BEYOND_ASCII : undefined;
  if (!spellings) return quoteJson(value, also);
  return `"${[...value].map((character) => spellings[character] ?? quoteJson(character, also).slice(1, -1)).join("")}"`;
}

/** `quote` is the opening delimiter, with the line end that may follow a triple one. */
export function writeToml(value: string, { quote }: Style<"toml">, lineEnd: string): string {
  const delimiter = quote.trimEnd();
  const isLong = delimiter.length === 3;
  const hasControls = (isLong ? /[^\P{Cc}\t\n]/u : /[^\P{Cc}\t]/u).test(value);
  const isLiteral =
    delimiter.startsWith("'") && !hasControls && !value.includes(delimiter) && !value.endsWith("'");
  const basic = (text: string) => quoteJson(text, /\u007f/g);
  if (!isLong) return isLiteral ? `'${value}'` : basic(value);
  const escapeLine = (line: string) =>
    basic(line)
      .slice(1, -1)
      .replace(/\\(.)/g, (pair, character: string, index: number, all: string) =>
        character === '"' && index + 2 < all.length && !all.startsWith('\\"', index + 2) ? '"' : pair,
      );
  const body = value.split("\n").map((line) => (isLiteral ? line : escapeLine(line)));
  const triple = isLiteral ? "'''" : '"""';
  const firstLineEnd = quote === delimiter && !value.startsWith("\n") ? "" : lineEnd;
  return triple + firstLineEnd + body.join(lineEnd) + triple;
}

export function writeProperty(value: string, { ascii }: Style<"properties">): string {
  const written = value
    .replace(/[\\\p{Cc}]/gu, (unit) => C_ESCAPES[unit] ?? unicodeEscape(unit))
    .replace(/^[ =:]/, "\\$&");
  return ascii ? written.replace(BEYOND_ASCII, unicodeEscape) : written;
}

export function writeAppleString(value: string): string {
  return value.replace(/[\\"\p{Cc}]/gu, (unit) => C_ESCAPES[unit] ?? unicodeEscape(unit).replace("u", "U"));
}

/** Lays a string out as gettext's own tools do, so that their next run changes little. */
export function writePo(value: string, { keyword }: Style<"po">, lineEnd: string): string {
  const octal = (unit: string) => `\\${unit.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const escapeLine = (line: string) =>
    line.replace(/[\\"]|(?=\p{ASCII})\p{Cc}/gu, (unit) => C_ESCAPES[unit] ?? octal(unit));
  const paragraphs = value.split(/(?<=\n)/).map(escapeLine);
  const single = `${keyword} "${paragraphs[0]}"`;
  if (paragraphs.length === 1 && single.length <= PO_WIDTH) return single;
  const lines: string[] = [];
  for (const paragraph of paragraphs) {
    let line = "";
    for (const word of paragraph.split(/(?<= )/)) {
      if (line && line.length + word.length > PO_WIDTH - 2) {
        lines.push(line);
        line = "";
      }
      line += word;
    }
    lines.push(line);
  }
  return [`${keyword} ""`, ...lines.map((line) => `"${line}"`)].join(lineEnd);
}

/** Android collapses white space outside quotes, and reads a leading `@` or `?` as a reference. */
export function escapeAndroid(words: string, { quoted }: Style<"android">, isFirst: boolean): string {
  const written = words
    .replace(quoted ? /[\\"\p{Cc}]/gu : /[\\"'\p{Cc}]/gu, (unit) =>
      unit === "'" ? "\\'" : /[\\"\n\t]/.test(unit) ? (C_ESCAPES[unit] ?? unit) : unicodeEscape(unit),
    )
    .replace(/(?<= ) /g, quoted ? " " : "\\u0020");
  return isFirst ? written.replace(/^[@?]/, "\\$&") : written;
}
