import type { Folding, ValueStyle } from "@isoglot/model";
import { quoteJson } from "./quote-strings.js";

type Style<Type> = Extract<ValueStyle, { type: Type }>;

/** What YAML 1.1 or 1.2 would read as a boolean, null, number, date or merge key. */
const NOT_A_STRING =
  /^(?:y|n|yes|no|on|off|true|false|null|~|=|<<|[-+]?\.(?:inf|nan)|[-+.]?\d[\d_.,:ex+-]*|[-+]?0[xob][\da-f_]+|\d{4}-\d\d?-\d\d?[ t].*)$/i;
const NOT_PLAIN = /^$|^[\s\-?:,[\]{}#&*!|>'"%@`]|^\.\.\.|\s$|:(?:\s|$)|\s#/;
const NEEDS_ESCAPES = /[\p{Cc}\u2028\u2029\ufeff]/u;

/** Breaks at single spaces, before words that could not be taken for syntax. */
function fold(line: string, { width, column, indent }: Folding, lineEnd: string): string {
  const [first = "", ...rest] = line.split(/(?<=[^\s\\]) (?=[\p{L}\p{N}(])/u);
  let written = first;
  let used = column + first.length;
  for (const word of rest) {
    const fits = used + 1 + word.length <= width;
    written += (fits ? " " : lineEnd + indent) + word;
    used = (fits ? used + 1 : indent.length) + word.length;
  }
  return written;
}

function quoteScalar(value: string, { quote, inFlow }: Style<"yaml">): string {
  if (quote !== '"' && !NEEDS_ESCAPES.test(value)) {
    if (quote === "'") return `'${value.replaceAll("'", "''")}'`;
    if (!NOT_A_STRING.test(value) && !NOT_PLAIN.test(value) && !(inFlow && /[,[\]{}:?]/.test(value)))
      return value;
  }
  return quoteJson(value, /[\u007f-\u009f\u2028\u2029\ufeff]/g);
}

/** Keeps the source's quotes where they can hold the value. */
export function writeYamlScalar(value: string, style: Style<"yaml">, lineEnd: string): string {
  const written = quoteScalar(value, style);
  return style.fold ? fold(written, style.fold, lineEnd) : written;
}

export function writeYamlBlock(value: string, style: Style<"yaml-block">, lineEnd: string): string {
  const lines = value.split(/\r\n?|[\n\u2028\u2029]/);
  let previous = "";
  const written = lines.map((line, index) => {
    // YAML 1.2 §8.1.3: between two lines that are not indented further, one line end is folded away.
    const isFolded = style.fold !== undefined && /^\S/.test(line) && /^\S/.test(previous);
    if (line !== "") previous = line;
    const text = style.fold && /^\S/.test(line) ? fold(line, style.fold, lineEnd) : line;
    return (isFolded ? lineEnd : "") + (index > 0 && line !== "" ? style.indent : "") + text;
  });
  return written.join(lineEnd);
}
