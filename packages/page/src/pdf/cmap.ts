import { type Operand, readOperations } from "./lexer.js";

/** Gives the length in bytes of the character code that starts with a byte. */
export type CodeLength = (lead: number) => number;

const LONGEST_RANGE = 0xffff;

export function codeValue(bytes: string): number {
  let value = 0;
  for (let index = 0; index < bytes.length; index++) value = value * 256 + bytes.charCodeAt(index);
  return value;
}

function fromUtf16(bytes: Operand | undefined, step = 0): string {
  if (typeof bytes !== "string") return "";
  const units = (bytes.match(/.{1,2}/gs) ?? []).map(codeValue);
  return String.fromCharCode(
    ...units.map((unit, index) => (index === units.length - 1 ? unit + step : unit)),
  );
}

/** The text of each character code (ISO 32000-1 §9.10.3). */
export function readToUnicode(source: string): Map<number, string> {
  const texts = new Map<number, string>();
  for (const { operator, operands } of readOperations(source)) {
    const codeAt = (index: number) => codeValue(String(operands[index]));
    if (operator === "endbfchar") {
      for (let at = 0; at + 1 < operands.length; at += 2) texts.set(codeAt(at), fromUtf16(operands[at + 1]));
    } else if (operator === "endbfrange") {
      for (let at = 0; at + 2 < operands.length; at += 3) {
        const [first, target] = [codeAt(at), operands[at + 2]];
        const count = Math.min(codeAt(at + 1) - first, LONGEST_RANGE);
        for (let step = 0; step <= count; step++) {
          texts.set(first + step, Array.isArray(target) ? fromUtf16(target[step]) : fromUtf16(target, step));
        }
      }
    }
  }
  return texts;
}

/** For the predefined CMaps of §9.7.5.2, whose names say how they encode. */
export function predefinedCodeLength(name: string): CodeLength {
  if (name.includes("UTF32")) return () => 4;
  if (name.includes("UTF16")) return (lead) => (lead >= 0xd8 && lead <= 0xdb ? 4 : 2);
  if (name.includes("UTF8")) return (lead) => (lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);
  if (name.includes("RKSJ")) return (lead) => (lead <= 0x80 || (lead >= 0xa0 && lead <= 0xdf) ? 1 : 2);
  if (/EUC|GBK|B5|UHC/.test(name)) return (lead) => (lead <= 0x80 ? 1 : 2);
  return () => 2;
}

export function embeddedCodeLength(source: string): CodeLength {
  const lengths = new Uint8Array(256);
  for (const { operator, operands } of readOperations(source)) {
    if (operator !== "endcodespacerange") continue;
    for (let at = 0; at + 1 < operands.length; at += 2) {
      const [low, high] = [String(operands[at]), String(operands[at + 1])];
      lengths.fill(low.length, low.charCodeAt(0), high.charCodeAt(0) + 1);
    }
  }
  const inherited = predefinedCodeLength(/(\S+)\s+usecmap/.exec(source)?.[1] ?? "");
  return (lead) => lengths[lead] || inherited(lead);
}
