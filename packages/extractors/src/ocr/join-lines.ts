import { jointOf } from "../pdf/pieces.js";

/** The words that a page writes with a hyphen in the middle of a line, in lower case. */
export function compoundsIn(texts: readonly string[]): Set<string> {
  return new Set(texts.flatMap((text) => text.toLowerCase().match(/\p{L}+-\p{L}+/gu) ?? []));
}

/** Makes one text of several lines, mending the words that their ends cut. */
export function joinLines(texts: readonly string[], compounds?: ReadonlySet<string>): string {
  return texts.reduce((joined, text) => {
    const joint = jointOf(joined, text, compounds);
    return `${joint === "mend" ? joined.slice(0, -1) : joined}${joint === "space" ? " " : ""}${text}`;
  });
}
