import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import {
  type Catalog,
  childKey,
  type Entry,
  plainText,
  rootEntry,
  syntaxError,
} from "../messages/catalog.js";

function parse(text: string): AST.TOMLProgram {
  try {
    return parseTOML(text, { tomlVersion: "1.1" });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw syntaxError(
      "TOML",
      text,
      error.index,
      error.message.replace(/^./, (first) => first.toLowerCase()),
    );
  }
}

export function readToml(text: string): Catalog {
  function entryOf(node: AST.TOMLContentNode, name: string, parent: string, start: number): Entry {
    const key = childKey(parent, name);
    const entry = { name, key, start, end: node.range[1] };
    if (node.type === "TOMLArray") {
      const children = node.elements.map((item, index) => entryOf(item, String(index), key, item.range[0]));
      return { ...entry, children, commas: true, list: true };
    }
    if (node.type === "TOMLInlineTable")
      return { ...entry, children: membersOf(node.body, key), commas: true };
    const written = text.slice(...node.range);
    if (node.kind !== "string") return { ...entry, value: written };
    const style = { type: "toml", quote: /^(?:"""|''')(?:\r?\n)?|^./.exec(written)?.[0] ?? '"' } as const;
    const value = node.multiline ? node.value.replaceAll("\r\n", "\n") : node.value;
    return { ...entry, value, string: { start: node.range[0], end: entry.end, style, ...plainText(value) } };
  }

  function membersOf(pairs: readonly AST.TOMLKeyValue[], parent: string): Entry[] {
    return pairs.map(({ key, value, range }) => {
      const name = key.keys.map((part) => (part.type === "TOMLBare" ? part.name : part.value)).join(".");
      return { ...entryOf(value, name, parent, range[0]), nameEnd: key.range[1] };
    });
  }

  const program = parse(text);
  const { body } = program.body[0];
  const tables: Entry[] = body
    .filter((node) => node.type === "TOMLTable")
    .map(({ resolvedKey, range: [start, end], body: pairs }) => {
      const key = resolvedKey.join(".");
      return { name: key, key, start, end, children: membersOf(pairs, key) };
    });
  // The keys above the first table are a table without a header, so that no table is ever put among them.
  const loose = membersOf(
    body.filter((node) => node.type === "TOMLKeyValue"),
    "",
  );
  const [first, last] = [loose[0], loose.at(-1)];
  if (first && last)
    tables.unshift({ name: "", key: "", start: first.start, end: last.end, children: loose });
  const comments = program.comments.map(({ range: [start, end] }) => ({ start, end }));
  return { text, root: { ...rootEntry(text, tables), spaced: true }, comments };
}
