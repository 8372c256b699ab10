import { describeLanguage, escapeXmlText, type RunsSlot, type RunText } from "@isoglot/model";
import type { SlotContext } from "../slot-writer.js";
import { ESCAPES } from "../workbook/quoting.js";
import { openProperties, printProperties, wordAttributePrefix } from "./edit-element.js";
import { type RunScript, setDrawingLanguage, setWordLanguage } from "./run-language.js";

const RTL = String.raw`\p{sc=Arab}\p{sc=Hebr}\p{sc=Thaa}\p{sc=Syrc}\p{sc=Nkoo}\p{sc=Adlm}\p{sc=Rohg}`;
const LTR_LETTER = String.raw`[^\P{L}${RTL}\p{sc=Common}]`;
/** From one letter to the last that follows before the direction changes. */
const RTL_STRETCH = new RegExp(String.raw`([${RTL}](?:\P{L}*[${RTL}])*\p{M}*)`, "u");
const LTR_STRETCH = new RegExp(String.raw`(${LTR_LETTER}(?:\P{L}*${LTR_LETTER})*[\p{M}\d]*)`, "u");
const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\u3000-\u303f\uff00-\uffef]/u;

/** A document has few formats and many runs. */
const adapted = new Map<string, string>();
const MOST_REMEMBERED = 5000;

/** A run's properties with the target's language, font and direction. */
function adapt(
  markup: string,
  { dialect, prefix }: RunsSlot,
  script: RunScript,
  context: SlotContext,
): string {
  const key = [context.target, dialect, prefix, script.rightToLeft, script.eastAsian, markup].join();
  const known = prefix ? adapted.get(key) : undefined;
  if (known) return known;
  // Read from the key, which is a copy: a slice of the part would keep all of it in memory.
  const properties = openProperties(key.slice(key.length - markup.length), `${prefix}rPr`);
  if (dialect === "word") {
    setWordLanguage(
      properties,
      wordAttributePrefix(properties, prefix, context.source),
      context.target,
      script,
    );
  } else setDrawingLanguage(properties, context.target, script);
  const written = printProperties(properties);
  if (adapted.size >= MOST_REMEMBERED) adapted.clear();
  adapted.set(key, written);
  return written;
}

function element(name: string, content: string): string {
  return `<${name}>${content}</${name}>`;
}

function textElement(prefix: string, text: string, escapeText = escapeXmlText): string {
  const space = /^\s|\s$|\s\s|\n/.test(text) ? ' xml:space="preserve"' : "";
  return `<${prefix}t${space}>${escapeText(text)}</${prefix}t>`;
}

function wordContent(text: string, { prefix, start, end }: RunsSlot, { source }: SlotContext): string {
  const elements: Record<string, string> = { "\n": "br", "\t": "tab", "\u2011": "noBreakHyphen" };
  // Few fonts have U+2011, so it goes back as the element that it came from.
  const hadHyphens = text.includes("\u2011") && source.slice(start, end).includes("noBreakHyphen");
  return text
    .split(hadHyphens ? /([\n\t\u2011])/ : /([\n\t])/)
    .map((piece, index) =>
      index % 2 ? `<${prefix}${elements[piece]}/>` : piece && textElement(prefix, piece),
    )
    .join("");
}

/** Word takes the direction of spaces and brackets from the run, so each direction gets runs of its own. */
function wordRuns({ text, format }: RunText, slot: RunsSlot, context: SlotContext): string {
  const isRightToLeft = describeLanguage(context.target).direction === "rtl";
  const stretches = text.split(isRightToLeft ? LTR_STRETCH : RTL_STRETCH).map((stretch, index) => {
    if (!stretch) return "";
    const script = { rightToLeft: isRightToLeft === (index % 2 === 0), eastAsian: EAST_ASIAN.test(stretch) };
    const properties = adapt(context.markup(format), slot, script, context);
    return element(`${slot.prefix}r`, properties + wordContent(stretch, slot, context));
  });
  return stretches.join("");
}

export function drawingProperties({ text, format }: RunText, slot: RunsSlot, context: SlotContext): string {
  const script = { rightToLeft: RTL_STRETCH.test(text), eastAsian: EAST_ASIAN.test(text) };
  return adapt(context.markup(format), slot, script, context);
}

export function writeRun(run: RunText, slot: RunsSlot, context: SlotContext): string {
  const { prefix } = slot;
  switch (slot.dialect) {
    case "word":
      return wordRuns(run, slot, context);
    case "drawing": {
      const content = element(`${prefix}t`, escapeXmlText(run.text));
      return element(`${prefix}r`, drawingProperties(run, slot, context) + content);
    }
    case "sheet":
      return element(
        `${prefix}r`,
        context.markup(run.format) + textElement(prefix, run.text, ESCAPES["xstring-text"]),
      );
    case "plain-sheet":
      return textElement(prefix, run.text, ESCAPES["xstring-text"]);
  }
}
