import { createStore } from "../store";

/** `name` stays the same while one text is being worked on, so that the history holds it once. */
export const draft = createStore({ text: "", name: "" });

/** So many letters may be taken back as a slip of the fingers. */
const SLIP_LETTERS = 3;

/** What was last sent to be translated, and so stands in the history. */
let sent = { text: "", name: "" };
let isReplaced = false;

/** Whether the history loses nothing if `after` takes the place of `before`. */
export function isRevision(before: string, after: string, wasReplaced: boolean): boolean {
  if (!before) return false;
  if (wasReplaced) return after.startsWith(before);
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  const removed = before.slice(start, before.length - end);
  // Another number is another text, and so is another character where one is a word.
  return removed.length <= SLIP_LETTERS && !/[\p{N}\p{Ideographic}]/u.test(removed);
}

/** `replaces` says that the whole of the earlier text was selected, and typed or pasted over. */
export function setText(text: string, replaces = false): void {
  if (!text) sent = { text: "", name: "" };
  isReplaced ||= replaces;
  const name = isRevision(sent.text, text, isReplaced)
    ? sent.name
    : crypto.getRandomValues(new Uint32Array(2)).join("_");
  draft.set({ text, name });
}

export function noteSent(): void {
  sent = draft.get();
  isReplaced = false;
}
