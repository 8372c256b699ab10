import type { Range, ValueStyle } from "@isoglot/model";
import { printParseErrorCode, visit } from "jsonc-parser";
import {
  type Catalog,
  childKey,
  type Entry,
  plainText,
  rootEntry,
  syntaxError,
} from "../messages/catalog.js";

const PLAIN: ValueStyle = { type: "json" };
const ASCII: ValueStyle = { type: "json", ascii: true };

/** Escapes that JSON does not need, such as `\/`, are there for a reason, and so they stay. */
function styleOf(written: string, usual: ValueStyle): ValueStyle {
  if (!written.includes("\\")) return usual;
  const spellings: Record<string, string> = {};
  for (const [spelling] of written.matchAll(/\\u[\da-fA-F]{4}|\\./g)) {
    const character: string = JSON.parse(`"${spelling}"`);
    const isOptional = /^\\[u/]/.test(spelling) && /[^\p{L}\p{N}\p{Cs}]/u.test(character);
    if (isOptional) spellings[character] = spelling;
  }
  return Object.keys(spellings).length > 0 ? { ...usual, type: "json", spellings } : usual;
}

/** "CommaExpected" as "comma expected". */
const describeError = (name: string) => name.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();

/** Reads JSON, with the comments and trailing commas that editors allow. */
export function readJson(text: string): Catalog {
  const usual = /\\u(?!00[0-7]|202[89])/.test(text) && !/\P{ASCII}/u.test(text) ? ASCII : PLAIN;
  const root = rootEntry(text, []);
  const comments: Range[] = [];
  const open = [root];
  let member: { name: string; start: number; nameEnd: number } | undefined;

  function add(start: number, end: number): Entry {
    const parent = open.at(-1) ?? root;
    const name = member?.name ?? String(parent.children?.length);
    const key = parent === root ? "" : childKey(parent.key, name);
    const entry: Entry = { name, key, start: member?.start ?? start, end, nameEnd: member?.nameEnd };
    parent.children?.push(entry);
    member = undefined;
    return entry;
  }
  const begin = (list: boolean) => (offset: number) => {
    open.push(Object.assign(add(offset, offset), { children: [], commas: true, list }));
  };
  const end = (offset: number) => {
    const group = open.pop();
    if (group) group.end = offset + 1;
  };

  visit(
    text,
    {
      onObjectBegin: begin(false),
      onArrayBegin: begin(true),
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty(name, offset, length) {
        member = { name, start: offset, nameEnd: offset + length };
      },
      onLiteralValue(value: unknown, start, length) {
        const entry = add(start, start + length);
        const written = text.slice(start, start + length);
        entry.value = typeof value === "string" ? value : written;
        if (typeof value !== "string") return;
        entry.string = { start, end: start + length, style: styleOf(written, usual), ...plainText(value) };
      },
      onComment(start, length) {
        comments.push({ start, end: start + length });
      },
      onError(error, offset) {
        throw syntaxError("JSON", text, offset, describeError(printParseErrorCode(error)));
      },
    },
    { allowTrailingComma: true },
  );
  return { text, root, comments, reindents: true };
}
