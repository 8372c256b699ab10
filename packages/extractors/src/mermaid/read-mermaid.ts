import type { ProseForm, Range } from "@isoglot/model";
import { ADDRESSES, isProse } from "@isoglot/text";
import { decodeHTML } from "entities/decode";
import { addComment } from "../text/comments.js";
import {
  CHARACTER_REFERENCE,
  LINE_WRAP,
  pairTags,
  plainText,
  readPieces,
  type TextSyntax,
} from "../text/pieces.js";
import { protect } from "../text/protect.js";
import { addRun } from "../text/runs.js";
import { type Scope, warnAt } from "../text/scope.js";
import { ACCESSIBILITY, DIAGRAMS, type Diagram, type Rule, SYNTAX_OF_GROUP } from "./diagrams.js";

/** A function call, but not "item(s)". */
const CALL = String.raw`\b[a-z][\w.]{0,80}\((?!e?s\))[^()]*\)`;

const LABEL: TextSyntax = {
  pattern: new RegExp(
    String.raw`(?<silent>fa[bklrs]?:fa-[\w-]+)|(?<atom>${LINE_WRAP}|</?[a-zA-Z][^<>]*>|\$\$.*?\$\$|\\n|\*\*?|${CALL}|${CHARACTER_REFERENCE})|#\w+;`,
    "g",
  ),
  decode: (written) =>
    decodeHTML(written.replace(/^#(?=\d)/, "&#").replace(/^#/, "&")).replace(/^&\w+;$/, written),
};

/** A line, or several where a label's quotes or a description's braces hold line ends. */
const STATEMENT = /%%\{.*?\}%%|accDescr *\{[^}]*\}|(?=\S)(?:[[({|]"[^"]*"|[^\r\n])+/gs;
const FRONT_MATTER = /^\s*---[ \t]*[\r\n].*?[\r\n][ \t]*---(?=\s)/s;
const FRONT_MATTER_TITLE = /^[ \t]*title: *(?:"(?<quoted>[^"\\\n]*)"|(?<bare>[^\s"'|>][^\r\n]*))/dm;
const KIND = /^(\w+)(?:-\w+)?:?(?: +(?:showData|TB|TD|BT|RL|LR)\b)?;? */;

function addLabel(scope: Scope, range: Range, group: string): void {
  const syntax = SYNTAX_OF_GROUP[group];
  const pieces = pairTags(scope.text, readPieces(scope.text, range, LABEL));
  if (!syntax || !isProse(plainText(pieces))) return;
  const form: ProseForm = { syntax };
  // Quotes must hold the whole label, but an icon or a tag at its edge is left outside the slot.
  const startsPlainly = !/^\s*(?:fa\w?:|<)/.test(scope.text.slice(range.start, range.end));
  const isPadded = /\s/.test(scope.text.charAt(range.start) + scope.text.charAt(range.end - 1));
  if (group === "word" || (group === "bare" && startsPlainly && !isPadded)) form.enclose = ['"', '"'];
  else if (group === "bare") form.syntax = "mermaid-field";
  addRun(scope, protect(scope.text, pieces, ADDRESSES), form, { role: "diagram label" });
}

function addGroups(scope: Scope, offset: number, match: RegExpMatchArray): void {
  for (const [name, indices] of Object.entries(match.indices?.groups ?? {})) {
    if (indices)
      addLabel(scope, { start: offset + indices[0], end: offset + indices[1] }, name.replace(/\d$/, ""));
  }
}

function addStatement(scope: Scope, offset: number, statement: string, rules: Rule[]): void {
  for (const rule of rules) {
    const matches = [...statement.matchAll(rule)];
    for (const match of matches) addGroups(scope, offset, match);
    if (matches.length > 0) return;
  }
}

/** Adds the labels and messages of a diagram. Mermaid's own parsers keep no positions, so lines are matched. */
export function readMermaid(scope: Scope, { comments }: { comments: boolean }): void {
  const frontMatter = FRONT_MATTER.exec(scope.text)?.[0] ?? "";
  const title = FRONT_MATTER_TITLE.exec(frontMatter);
  if (title) addGroups(scope, 0, title);
  let diagram: Diagram | undefined;
  let inNote = false;
  for (const match of scope.text.slice(frontMatter.length).matchAll(STATEMENT)) {
    let statement = match[0].trimEnd();
    const end = frontMatter.length + match.index + statement.length;
    if (statement.startsWith("%%")) {
      const start = end - statement.replace(/^%%+\s*/, "").length;
      if (comments && !statement.startsWith("%%{"))
        addComment(scope, [{ start, end }], { syntax: "line-comment" });
      continue;
    }
    if (!diagram) {
      const [heading = "", kind = statement] = KIND.exec(statement) ?? [];
      diagram = DIAGRAMS.get(kind.toLowerCase());
      if (!diagram) {
        warnAt(scope, end, "text-skipped", `Mermaid diagrams that start with "${kind}" are not translated.`);
        return;
      }
      statement = statement.slice(heading.length);
    }
    const start = end - statement.length;
    if (inNote) inNote = statement !== "end note";
    if (inNote) addLabel(scope, { start, end }, "line");
    else if (/^note (?:left|right) of [^:]+$/.test(statement)) inNote = true;
    else if (!diagram.skip?.test(statement))
      addStatement(scope, start, statement, [ACCESSIBILITY, ...diagram.rules]);
  }
}
