import type { Range } from "@isoglot/model";
import {
  Composer,
  type CST,
  isMap,
  isScalar,
  isSeq,
  type ParsedNode,
  Parser,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import {
  type Catalog,
  childKey,
  type Entry,
  rootEntry,
  syntaxError,
  withLineFeeds,
} from "../messages/catalog.js";
import { readScalar } from "./read-scalar.js";

/** Comments are tokens at many places of the syntax tree, under several names. */
function findComments(node: unknown, found: Range[]): void {
  if (typeof node !== "object" || node === null) return;
  const token = node as Partial<CST.SourceToken>;
  if (token.type === "comment" && token.offset !== undefined) {
    found.push({ start: token.offset, end: token.offset + (token.source?.trimEnd().length ?? 0) });
  } else for (const child of Object.values(node)) findComments(child, found);
}

const BLANK = ["space", "newline", "comment", "comma"];

/** Where an item starts: at its dash, or at an anchor or tag before its key. */
const startOf = (item: CST.CollectionItem | undefined) =>
  item?.start.find(({ type }) => !BLANK.includes(type))?.offset;

/** Reads every document of a stream. Aliases are not followed, so each text is met once, at its anchor. */
export function readYaml(text: string): Catalog {
  function trimmedEnd(start: number, end: number): number {
    let trimmed = end;
    while (trimmed > start && /\s/.test(text[trimmed - 1] ?? "")) trimmed--;
    return trimmed;
  }

  function membersOf(map: YAMLMap.Parsed, parent: string): Entry[] {
    return map.items.map(({ key, value, srcToken }) => {
      const [keyStart = 0, keyEnd = 0] = key?.range ?? value?.range ?? [];
      const name = isScalar(key) ? String(key.source ?? key.value) : text.slice(keyStart, keyEnd);
      const start = Math.min(startOf(srcToken) ?? keyStart, keyStart);
      const entry = entryOf(
        value,
        { name, key: childKey(parent, name), start, end: keyEnd },
        Boolean(map.flow),
      );
      return { ...entry, nameEnd: keyEnd };
    });
  }

  function itemsOf(list: YAMLSeq.Parsed, parent: string): Entry[] {
    const tokens: CST.CollectionItem[] = list.srcToken && "items" in list.srcToken ? list.srcToken.items : [];
    return list.items.map((item, index) => {
      const start = Math.min(startOf(tokens[index]) ?? item.range[0], item.range[0]);
      const name = String(index);
      return entryOf(item, { name, key: childKey(parent, name), start, end: start }, Boolean(list.flow));
    });
  }

  function entryOf(node: ParsedNode | null, entry: Entry, inFlow: boolean): Entry {
    if (!node) return { ...entry, value: "" };
    const end = Math.max(entry.end, trimmedEnd(entry.start, node.range[1]));
    if (isMap(node) || isSeq(node)) {
      const children = isMap(node) ? membersOf(node, entry.key) : itemsOf(node, entry.key);
      const last = node.flow ? end : (children.at(-1)?.end ?? end);
      return { ...entry, end: last, children, commas: Boolean(node.flow), list: isSeq(node) };
    }
    const isString = isScalar(node) && typeof node.value === "string";
    const value = isString ? String(node.value) : text.slice(node.range[0], node.range[1]);
    return { ...entry, end, value, string: isScalar(node) ? readScalar(text, node, inFlow) : undefined };
  }

  const tokens = [...new Parser().parse(withLineFeeds(text))];
  // The check for repeated keys is quadratic, and Rails allows them.
  const composer = new Composer({ keepSourceTokens: true, uniqueKeys: false, prettyErrors: false });
  const documents = [...composer.compose(tokens, true, text.length)].map(
    ({ errors: [error], contents, range }, index) => {
      if (error)
        throw syntaxError(
          "YAML",
          text,
          error.pos[0],
          error.message.replace(/^./, (first) => first.toLowerCase()),
        );
      return entryOf(contents, { name: String(index), key: "", start: range[0], end: range[0] }, false);
    },
  );
  const comments: Range[] = [];
  if (text.includes("#")) findComments(tokens, comments);
  comments.sort((a, b) => a.start - b.start);
  return { text, root: rootEntry(text, documents), comments, reindents: true };
}
