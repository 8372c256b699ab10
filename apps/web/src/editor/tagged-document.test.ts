import { findTagFault } from "@isoglot/model";
import fc from "fast-check";
import { EditorState, TextSelection } from "prosemirror-state";
import { expect, test } from "vitest";
import { applyKeepingTags, documentOf, placeTag, textOf } from "./tagged-document";

function selecting(text: string, from: number, to: number): EditorState {
  const doc = documentOf(text);
  return EditorState.create({ doc, selection: TextSelection.create(doc, from, to) });
}

function type(state: EditorState, typed: string): EditorState {
  const next = applyKeepingTags(state, state.tr.insertText(typed));
  if (typeof next === "string") throw new Error(next);
  return next;
}

test("text typed over a whole span goes on inside it", () => {
  const state = type(type(selecting("<g1>old</g1>", 0, 5), "n"), "ew");
  expect(textOf(state.doc)).toBe("<g1>new</g1>");
});

test("whatever is deleted or typed over, every tag stays", () => {
  const text = "<x1/>a <g2>b <g3>c</g3></g2>\n<x4/> d<g5>e</g5>";
  const position = fc.nat(documentOf(text).content.size);
  fc.assert(
    fc.property(position, position, fc.constantFrom("", "z", "é 😀"), (from, to, typed) => {
      const edited = textOf(type(selecting(text, from, to), typed).doc);
      expect(findTagFault(text, edited)).toBeUndefined();
      expect(edited).toContain(typed);
    }),
  );
});

test("a span that the translation gave up can be put back", () => {
  const state = selecting("ab cd", 3, 5);
  let next: EditorState | string = "";
  placeTag({ kind: "open", id: 1 })(state, (change) => {
    next = applyKeepingTags(state, change);
  });
  expect(textOf(next.doc)).toBe("ab <g1>cd</g1>");
});
