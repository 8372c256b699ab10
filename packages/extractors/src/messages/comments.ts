import type { Range } from "@isoglot/model";
import { addComment, addMarkupComment, commentLines } from "../text/comments.js";
import { type Findings, findingsOf, openScope } from "../text/scope.js";
import { linePrefix } from "./catalog.js";

const MARKER = /^\s*(?:#+\.?|!|\/\/+|\/?\*+)?\s*/;
const COMMENTED_ENTRY = /^(?:- )?["']?[a-z_][\w.-]*["']?(?::(?: |$)| ?=)/;

/** The segments of a file's comments. Line comments that follow one another are read as one. */
export function readComments(text: string, comments: readonly Range[]): Findings {
  const scope = openScope(text, { idPrefix: "#" });
  let lines: Range[] = [];
  let previous: Range | undefined;
  const flush = () => {
    addComment(scope, lines, { syntax: "line-comment" });
    lines = [];
  };
  for (const comment of comments) {
    const { start, end } = comment;
    if (text.startsWith("<!--", start)) {
      addMarkupComment(scope, comment);
      continue;
    }
    const follows =
      previous &&
      /^[ \t]*(?:\r\n?|\n)[ \t]*$/.test(text.slice(previous.end, start)) &&
      linePrefix(text, previous.start).trim() === "" &&
      text.startsWith(text.slice(previous.start, previous.start + 2), start);
    const isBlock = text.startsWith("/*", start);
    if (!follows || isBlock) flush();
    for (const line of commentLines(text, { start, end: isBlock ? end - 2 : end }, MARKER)) {
      if (COMMENTED_ENTRY.test(text.slice(line.start, line.end))) flush();
      else lines.push(line);
    }
    previous = comment;
  }
  flush();
  return findingsOf(scope);
}

/** Finds the comment that stands right above an offset, as a note for the translator. */
export function noteFinder(text: string, comments: readonly Range[]): (offset: number) => string | undefined {
  const byEnd = new Map(
    comments.map((comment) => [
      comment.start + text.slice(comment.start, comment.end).trimEnd().length,
      comment,
    ]),
  );
  return (offset) => {
    if (byEnd.size === 0) return undefined;
    const lines: string[] = [];
    for (let position = offset; ; ) {
      let end = position;
      while (/\s/.test(text[end - 1] ?? "")) end--;
      const comment = byEnd.get(end);
      if (!comment || /\n\s*\n/.test(text.slice(end, position)) || linePrefix(text, comment.start).trim())
        break;
      lines.unshift(
        text
          .slice(comment.start, end)
          .replace(/^<!--|-->$|\*\/$/g, "")
          .replace(MARKER, "")
          .trim(),
      );
      position = comment.start;
    }
    return lines.join(" ").slice(0, 500) || undefined;
  };
}
