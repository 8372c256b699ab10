import { createStore } from "../store";

/** `name` stays the same while one text is being worked on, so that the history holds it once. */
export const draft = createStore({ text: "", name: "" });

const ENOUGH = 12;

function isRevision(before: string, after: string): boolean {
  const length = Math.min(before.length, after.length, ENOUGH);
  if (length === 0) return false;
  return before.startsWith(after.slice(0, length)) || before.endsWith(after.slice(-length));
}

export function setText(text: string): void {
  const { text: before, name } = draft.get();
  const isSame = isRevision(before, text) || (before && text && Math.abs(before.length - text.length) === 1);
  draft.set({ text, name: isSame ? name : crypto.getRandomValues(new Uint32Array(2)).join("_") });
}
