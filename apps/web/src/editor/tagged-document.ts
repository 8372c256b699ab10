// A translation as a ProseMirror document: one line of text and chips, where each chip takes one position.
import { findTagFault, type InlineToken, parseInline, printInline } from "@isoglot/model";
import { isHistoryTransaction } from "prosemirror-history";
import { type Node, Schema } from "prosemirror-model";
import { type Command, type EditorState, TextSelection, type Transaction } from "prosemirror-state";
import { chipOf, type Tag } from "./chips";

/** Marks a change that brings back a span which the translation had given up. */
const ADDS_SPAN = "addsSpan";

const schema = new Schema({
  nodes: {
    doc: { content: "inline*", whitespace: "pre" },
    text: { group: "inline" },
    tag: {
      group: "inline",
      inline: true,
      atom: true,
      draggable: true,
      attrs: { kind: {}, id: {} },
      toDOM(node) {
        const { className, title } = chipOf(tagOf(node));
        return ["span", { class: className, title, "data-id": node.attrs.id }];
      },
    },
  },
});

const tagOf = (node: Node) => node.attrs as Tag;
const nodeOf = (token: InlineToken) =>
  token.kind === "text" ? schema.text(token.text) : schema.node("tag", token);

export const documentOf = (text: string): Node => schema.node("doc", null, parseInline(text).map(nodeOf));

export function textOf({ children }: Node): string {
  return printInline(children.map((node) => (node.text ? { kind: "text", text: node.text } : tagOf(node))));
}

function chipsOf(document: Node): { node: Node; position: number }[] {
  const chips: { node: Node; position: number }[] = [];
  document.forEach((node, position) => {
    if (!node.isText) chips.push({ node, position });
  });
  return chips;
}

/** Puts back the chips that went with deleted text. Those that began it go before the new text, the rest after. */
function restoreChips(change: Transaction): void {
  const kept = chipsOf(change.doc);
  const lost = chipsOf(change.before).filter(({ node }) => !kept.some((chip) => chip.node.eq(node)));
  const [first] = lost;
  if (!first) return;
  const start = change.mapping.map(first.position, -1);
  const end = change.mapping.map(first.position + 1, 1);
  const leading = lost.filter(
    ({ node, position }, index) => position === start + index && tagOf(node).kind !== "close",
  );
  const caret = change.selection.head;
  change.insert(
    end,
    lost.filter((chip) => !leading.includes(chip)).map(({ node }) => node),
  );
  change.insert(
    start,
    leading.map(({ node }) => node),
  );
  change.setSelection(TextSelection.create(change.doc, caret >= start ? caret + leading.length : caret));
}

/** The state after a change, with every tag still there; or why the change cannot be made. */
export function applyKeepingTags(state: EditorState, change: Transaction): EditorState | string {
  if (!change.docChanged || isHistoryTransaction(change)) return state.apply(change);
  restoreChips(change);
  const fault = findTagFault(textOf(state.doc) + (change.getMeta(ADDS_SPAN) ?? ""), textOf(change.doc));
  if (!fault) return state.apply(change);
  return /out of turn/.test(fault)
    ? "Formatting must start before it ends, and may lie inside other formatting but not across it."
    : "Tags cannot be typed or copied. Move them with the buttons below, or by dragging.";
}

/** Wraps the selection in a span, or moves a fixed item to the caret. */
export function placeTag({ kind, id }: Tag): Command {
  return (state, dispatch) => {
    const change = state.tr;
    const own = chipsOf(state.doc).filter(({ node }) => tagOf(node).id === id);
    for (const { position } of own.toReversed()) change.delete(position, position + 1);
    const [from, to] = [change.mapping.map(state.selection.from), change.mapping.map(state.selection.to)];
    if (kind === "atom") change.insert(to, nodeOf({ kind, id }));
    else change.insert(to, nodeOf({ kind: "close", id })).insert(from, nodeOf({ kind: "open", id }));
    if (own.length === 0) change.setMeta(ADDS_SPAN, kind === "atom" ? `<x${id}/>` : `<g${id}></g${id}>`);
    dispatch?.(change.setSelection(TextSelection.create(change.doc, to + 1)));
    return true;
  };
}

/** Backspace and Delete step over a chip. */
export function stepOverChip(step: -1 | 1): Command {
  return (state, dispatch) => {
    const { empty, $head } = state.selection;
    const neighbour = step < 0 ? $head.nodeBefore : $head.nodeAfter;
    if (!empty || !neighbour || neighbour.isText) return false;
    dispatch?.(state.tr.setSelection(TextSelection.create(state.doc, $head.pos + step)));
    return true;
  };
}
