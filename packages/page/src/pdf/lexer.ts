/** A string holds its bytes, one to a character. */
export type Operand = number | string | boolean | null | Name | Operand[] | Map<string, Operand>;

export interface Name {
  name: string;
}

/** An operator with its operands, and where the whole stands in the stream. */
export interface Operation {
  operator: string;
  operands: Operand[];
  start: number;
  end: number;
}

const SPACE = 1;
const DELIMITER = 2;
const KINDS = new Uint8Array(256);
for (const character of "\0\t\n\f\r ") KINDS[character.charCodeAt(0)] = SPACE;
for (const character of "()<>[]{}/%") KINDS[character.charCodeAt(0)] = DELIMITER;

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };
const KEYWORDS = new Map<string, Operand>([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const COMPONENTS: Record<string, number> = {
  G: 1,
  DeviceGray: 1,
  RGB: 3,
  DeviceRGB: 3,
  CMYK: 4,
  DeviceCMYK: 4,
};
/** `EI`, and then something that reads as operators rather than as more of the picture. */
const IMAGE_END = /EI(?=\s[\s -~]{10}|(?:\s[\s -~]*)?$)/g;

export function nameOf(operand: Operand | undefined): string | undefined {
  return typeof operand === "object" && operand !== null && "name" in operand ? operand.name : undefined;
}

function wordEnd(source: string, from: number): number {
  let end = from;
  while (end < source.length && KINDS[source.charCodeAt(end)] === 0) end++;
  return end;
}

function stringEnd(source: string, open: number): number {
  let depth = 0;
  for (let at = open; at < source.length; at++) {
    const character = source[at];
    if (character === "\\") at++;
    else if (character === "(") depth++;
    else if (character === ")" && --depth === 0) return at;
  }
  return source.length;
}

/** ISO 32000-1 §7.3.4.2. */
function unescapeString(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(/\\(?:([0-7]{1,3})|\r\n?|\n|(.))/gs, (_, octal?: string, other?: string) => {
    if (octal) return String.fromCharCode(Number.parseInt(octal, 8) & 0xff);
    return other === undefined ? "" : (ESCAPES[other] ?? other);
  });
}

function fromHex(text: string): string {
  const digits = text.replace(/[^0-9a-f]/gi, "");
  return Buffer.from(digits.length % 2 ? `${digits}0` : digits, "hex").toString("latin1");
}

function toDictionary(items: Operand[]): Map<string, Operand> {
  const entries = new Map<string, Operand>();
  for (let index = 0; index + 1 < items.length; index += 2) {
    entries.set(nameOf(items[index]) ?? "", items[index + 1] ?? null);
  }
  return entries;
}

/** The data of an inline image has no stated length, unless it is raw (§8.9.7). */
function inlineImageEnd(source: string, from: number, image: Map<string, Operand>): number {
  const entry = (short: string, long: string) => image.get(short) ?? image.get(long);
  const components = COMPONENTS[nameOf(entry("CS", "ColorSpace")) ?? ""] ?? 1;
  const rowBits = Number(entry("W", "Width")) * Number(entry("BPC", "BitsPerComponent") ?? 1) * components;
  const rawLength = entry("F", "Filter") ? 0 : Math.ceil(rowBits / 8) * Number(entry("H", "Height"));
  IMAGE_END.lastIndex = from + (rawLength || 0);
  return IMAGE_END.test(source) ? IMAGE_END.lastIndex : source.length;
}

/** Reads a content stream or a CMap, given in Latin-1. Like any reader, it passes over what makes no sense. */
export function* readOperations(source: string): Generator<Operation> {
  let operands: Operand[] = [];
  const enclosing: Operand[][] = [];
  let start = -1;
  let imageStart = -1;
  const open = () => {
    enclosing.push(operands);
    operands = [];
  };
  const close = (value: Operand) => {
    operands = enclosing.pop() ?? [];
    operands.push(value);
  };

  for (let at = 0; at < source.length; ) {
    const kind = KINDS[source.charCodeAt(at)];
    const character = source.charAt(at);
    if (kind === SPACE) {
      at++;
      continue;
    }
    if (character === "%") {
      while (at < source.length && source[at] !== "\n" && source[at] !== "\r") at++;
      continue;
    }
    if (start < 0) start = at;
    let end = at + 1;
    if (kind === DELIMITER) {
      if (character === "/") {
        end = wordEnd(source, end);
        operands.push({ name: source.slice(at + 1, end) });
      } else if (character === "(") {
        end = stringEnd(source, at) + 1;
        operands.push(unescapeString(source.slice(at + 1, end - 1)));
      } else if (character === "[") open();
      else if (character === "]") close(operands);
      else if (character === source[end] && "<>".includes(character)) {
        end++;
        if (character === "<") open();
        else close(toDictionary(operands));
      } else if (character === "<") {
        end = source.indexOf(">", at) + 1 || source.length;
        operands.push(fromHex(source.slice(at + 1, end - 1)));
      }
      at = end;
      continue;
    }

    end = wordEnd(source, at);
    const word = source.slice(at, end);
    at = end;
    if ("0123456789+-.".includes(character)) operands.push(Number.parseFloat(word) || 0);
    else if (KEYWORDS.has(word)) operands.push(KEYWORDS.get(word) ?? null);
    else if (enclosing.length === 0 || word === "ET") {
      if (word === "BI") imageStart = start;
      else if (word === "ID" && imageStart >= 0) {
        const image = toDictionary(operands);
        at = inlineImageEnd(source, end + 1, image);
        yield { operator: "BI", operands: [image], start: imageStart, end: at };
      } else yield { operator: word, operands, start, end };
      operands = [];
      enclosing.length = 0;
      start = -1;
    }
  }
}
