import { describeLanguage, type TwinSlot } from "@isoglot/model";
import type { SlotContext } from "../slot-writer.js";
import { joinWordTwins } from "./word-twin.js";

type Join = (source: string, translation: string, slot: TwinSlot, context: SlotContext) => string;

/** Quotation marks, indents and list markers at the start of a block. */
const CONTAINERS = /^(?:[ \t]*(?:>|(?:[-*+]|\d{1,9}[.)]|\[\^[^\]]+\]:)(?=[ \t])))*[ \t]*/;
const TEXT_MARKER = /^\s*(?:[-*+•·▪]|\d{1,3}[.)])\s+/u;

/** A page may hold an id, a picture or a field of a form only once. */
function withoutUniques(markup: string): string {
  return markup
    .replace(
      /<(select|svg|picture)\b.*?<\/\1>|<(?:img|input)\b(?:"[^"]*"|'[^']*'|[^<>"'])*>(?:<\/(?:img|input)>)?/gis,
      "",
    )
    .replace(/<[a-z](?:"[^"]*"|'[^']*'|[^<>"'])*>/gi, (tag) =>
      tag.replace(/\s([\w:-]+)\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'>]+)/g, (attribute, name: string) =>
        /^(?:(?:xml:)?id|name)$/i.test(name) ? "" : attribute,
      ),
    );
}

/** The translation of an item stays in that item, so that a list keeps its numbers. */
const joinMarkdown: Join = (source, translation, _, { lineEnd }) => {
  const prefix = CONTAINERS.exec(source)?.[0] ?? "";
  const indent = prefix.replace(/[^>\s]/g, " ");
  const own = translation.slice(prefix.length).replace(/^\[[ xX]\] /, "");
  const isHeading = /^#{1,6}\s/.test(own);
  const block = isHeading ? own.replace(/\s*\{:? ?(?:\/\* ?)?#[^{}]+\}/, "") : own;
  if (indent === prefix || isHeading) return source + lineEnd + indent.trimEnd() + lineEnd + indent + block;
  return `${source.trimEnd()}  ${lineEnd}${indent}${block}`;
};

/** Paragraphs are parted by an empty line, and lines that stand together stay together. */
const joinText: Join = (source, translation, { start, end }, { source: whole, lineEnd }) => {
  const isAlone =
    /(?:^|[\r\n]\s*[\r\n])\s*$/.test(whole.slice(Math.max(0, start - 8), start).replaceAll("\r\n", "\n")) &&
    /^\s*$|^\s*\n[ \t]*\n/.test(whole.slice(end, end + 8).replace(/\r\n?/g, "\n"));
  const block = translation.replace(TEXT_MARKER, (marker) => marker.replace(/\S/g, " "));
  return source + lineEnd.repeat(isAlone ? 2 : 1) + block;
};

const joinMarkup: Join = (source, translation, _, { target }) => {
  const { tag, direction } = describeLanguage(target);
  const span = `<span lang="${tag}" dir="${direction}" style="display:block;margin-top:.3em">`;
  return `${source}<br/>${span}${withoutUniques(translation)}</span>`;
};

const JOINS: Record<TwinSlot["form"], Join> = {
  word: joinWordTwins,
  text: joinText,
  markdown: joinMarkdown,
  markup: joinMarkup,
  "markdown-cell": (source, translation) => `${source}<br />${translation}`,
  phrase: (source, translation) => `${source} / ${withoutUniques(translation)}`,
  cue: (source, translation, { joint }, { lineEnd }) => source + (joint ?? lineEnd) + translation,
};

export function writeTwin(slot: TwinSlot, context: SlotContext): string {
  let [source, position] = ["", slot.start];
  for (const [start, end] of slot.keeps ?? []) {
    source += context.source.slice(position, start) + context.markup([start, end]);
    position = end;
  }
  source += context.source.slice(position, slot.end);
  const translation = context.markup([slot.start, slot.end]);
  return translation === source ? source : JOINS[slot.form](source, translation, slot, context);
}
