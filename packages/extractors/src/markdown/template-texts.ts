// The captions, titles and labels inside a generator's own syntax.
import type { ProseForm, Range } from "@isoglot/model";
import { isProse, isSentence } from "@isoglot/text";
import { readPieces, TEMPLATE_CODE } from "../text/pieces.js";
import { isReadProperty } from "../text/property-names.js";
import { addRun } from "../text/runs.js";
import { isWantedCode, type Scope } from "../text/scope.js";

/** `name="value"`, `name: "value"`, or a value with no name. */
const PARAMETER = /(?:([A-Za-z][\w.-]*) *[=:] *)?(["'`])((?:\\.|(?!\2)[^\\])*)\2/gs;
const TAG_NAME = /^(?:\{\{[<%]|\{%-?) *([\w-]+)/;
/** Tags whose first value is shown, whatever it is called. */
const TITLED_TAG = /^(?:details|expand|collapse|collapsible|spoiler|accordion|tab|card|button|note)$/;
/** Tags that compare their values, or find files by them. */
const LOGIC_TAG = /^(?:if|elsif|elif|unless|case|when|for|ref|relref|link|post_url|param)$/;
/** An option of a MyST directive, or of a Quarto cell. */
const OPTION = /^(?<lead>[ \t>]*(?<mark>:|(?:#|\/\/|%%)\| *)?(?<name>[\w-]+): +)(?<value>\S.*?)\s*$/;

const INSIDE_STRING = {
  pattern: new RegExp(
    String.raw`(?<atom>${TEMPLATE_CODE}|\\[A-Za-z]+|\\.|\$[^$\s][^$]*\$|\]\([^()]*\))`,
    "g",
  ),
};

const isReadName = (name: string) =>
  isReadProperty(name) || /(?:^|[.-])(?:cap|subcap|header|subhead)$|^attr$/i.test(name);

/** A label is as often the name that a cross-reference knows a figure by. */
const isShown = (name: string, value: string) =>
  isReadName(name) &&
  isProse(value) &&
  !(/^(?:label|text|error|help)$/.test(name) && /^[a-z][\w:-]*$/.test(value));

function addValue(scope: Scope, range: Range, role: string, form: Omit<ProseForm, "syntax">): void {
  addRun(
    scope,
    readPieces(scope.text, range, INSIDE_STRING),
    { syntax: "template-string", ...form },
    { role },
  );
}

/** Adds the quoted values of a shortcode, a template tag or an attribute list that people read. */
export function addParameters(scope: Scope, { start, end }: Range): void {
  const written = scope.text.slice(start, end);
  const tag = TAG_NAME.exec(written)?.[1] ?? "";
  if (LOGIC_TAG.test(tag)) return;
  for (const [turn, match] of [...written.matchAll(PARAMETER)].entries()) {
    const [whole, name, quote, value = ""] = match;
    const valueEnd = start + match.index + whole.length - 1;
    const range = { start: valueEnd - value.length, end: valueEnd };
    const isTitle = TITLED_TAG.test(tag) && (name ? name === "name" : turn === 0) && isProse(value);
    const isText = isTitle || isShown(name ?? "", value) || (name === "content" && isSentence(value));
    if (isText || (isSentence(value) && isWantedCode(scope, range.start, value)))
      addValue(scope, range, name ?? "title", { quote });
  }
}

/** Adds the value of a line such as `:alt: A rose` or `#| fig-cap: "A rose"`. Returns whether it is an option. */
export function addOption(scope: Scope, { start, end }: Range): boolean {
  const { lead, mark, name = "", value = "" } = OPTION.exec(scope.text.slice(start, end))?.groups ?? {};
  if (!lead) return false;
  const quote = /^(["']).*\1$/.exec(value)?.[1];
  const from = start + lead.length + (quote ? 1 : 0);
  const range = { start: from, end: from + value.length - (quote ? 2 : 0) };
  if (name === "label" || /^[[|>!]/.test(value) || !isShown(name, scope.text.slice(range.start, range.end)))
    return true;
  // Without a colon before its name it is YAML, where a translation may need quotes.
  addValue(scope, range, name, quote || mark === ":" ? { quote } : { quote: '"', enclose: ['"', '"'] });
  return true;
}
