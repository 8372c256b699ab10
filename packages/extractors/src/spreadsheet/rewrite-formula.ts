import { hasWords, InlineBuilder, type Piece, type Range } from "@isoglot/model";
import { isCellProse } from "@isoglot/text";
import { limitFormula } from "./formula-limits.js";
import { splitCriterion } from "./function-rules.js";
import { type Call, type Expression, parseFormula } from "./parse-formula.js";
import type { Operand, SheetMention, StringToken, TableToken, Token } from "./tokens.js";
import { edgesOf, type Wording } from "./wording.js";
import { columnIndex, type Scope, tableOf } from "./workbook.js";

export interface FormulaSite {
  text: string;
  place: string;
  /** Needed only where a table's column is named without its table. */
  scope?: Scope;
  /** For text that is not in the syntax of the workbook's formulas. */
  tokens?: Token[];
}

type Site = FormulaSite & { wording: Wording };
type Change = Range & { piece: Piece };

const JOINS = ["&", "CONCATENATE", "CONCAT"];

function piecesOf(range: Range, changes: Change[], text: string): Piece[] {
  const pieces: Piece[] = [];
  let position = range.start;
  for (const { start, end, piece } of changes) {
    pieces.push(text.slice(position, start), piece);
    position = end;
  }
  return [...pieces, text.slice(position, range.end)].filter((piece) => piece !== "");
}

function quoted(
  range: Range,
  quote: Extract<Piece, { quote: string }>["quote"],
  pieces: Piece[] | undefined,
  site: Site,
): Change[] {
  if (!pieces || pieces.every((piece) => typeof piece === "string")) return [];
  const { start, end } = range;
  return [{ start, end, piece: { quote, pieces, source: site.text.slice(start, end) } }];
}

function sheetChanges(mention: SheetMention, site: Site): Change[] {
  const pieces = mention.names.flatMap((name, index) => [
    ...(index > 0 ? [":"] : []),
    site.wording.sheet(name) ?? name,
  ]);
  return quoted(mention, "sheet", pieces, site);
}

function columnChanges(token: TableToken, site: Site): Change[] {
  const table = tableOf(token, site.scope ?? { reason: "" }, site.wording.workbook);
  return token.columns.flatMap((mention) => {
    const column = table?.columns[columnIndex(table, mention.name)];
    const pieces = column === undefined ? undefined : site.wording.text(column, site.place);
    return quoted(mention, mention.bare ? "bracketed-column" : "column", pieces, site);
  });
}

function stringChanges(token: StringToken, site: Site): Change[] {
  const { wording, place } = site;
  const isCriterion = !wording.isNeeded(token.value) && wording.isNeeded(splitCriterion(token.value)[1]);
  const [operator, text] = isCriterion ? splitCriterion(token.value) : ["", token.value];
  const pieces = wording.text(text, place);
  return quoted(token, wording.workbook.dialect.stringQuote, pieces && [operator, ...pieces], site);
}

function operandChanges(operand: Operand, site: Site): Change[] {
  const sheets = (operand.sheets ?? []).flatMap((mention) => sheetChanges(mention, site));
  if (operand.kind === "table") return [...sheets, ...columnChanges(operand, site)];
  return operand.kind === "string" ? stringChanges(operand, site) : sheets;
}

/** `"Sales in "&A1&" so far"` is one sentence, whose parts another language may want in another order. */
function sentenceChanges({ name, args }: Call, site: Site): Change[] {
  const { wording, place, text } = site;
  const strings = args.flatMap((arg) => (arg.kind === "string" && hasWords(arg.value) ? [arg.value] : []));
  const isFree = (string: string) => !isCellProse(string) || wording.admits(string, place);
  const inner = args.map((arg) => (arg.kind === "string" ? [] : changesOf(arg, site)));
  if (!strings.some(isCellProse) || !strings.every(isFree)) return inner.flat();

  const builder = new InlineBuilder<Piece[]>((literal) => [`"${literal}"`]);
  for (const [index, arg] of args.entries()) {
    if (arg.kind === "string") builder.text(arg.value);
    else builder.atom(piecesOf(arg, inner[index] ?? [], text));
  }
  const { text: tagged, tags: operands } = builder.finish();
  const range = { start: args[0]?.start ?? 0, end: args.at(-1)?.end ?? 0 };
  const piece = {
    sentence: wording.sentence(tagged.trim(), place),
    operands,
    joiner: name === "&" ? "&" : wording.workbook.dialect.separator,
    quote: wording.workbook.dialect.stringQuote,
    edges: edgesOf(tagged),
    source: piecesOf(range, inner.flat(), text),
  };
  return [{ ...range, piece }];
}

function changesOf(expression: Expression, site: Site): Change[] {
  if (expression.kind !== "call") return operandChanges(expression, site);
  if (JOINS.includes(expression.name)) return sentenceChanges(expression, site);
  return expression.args.flatMap((arg) => changesOf(arg, site));
}

/** A formula with the sheets, columns and strings in it that are translated; nothing where it has none. */
export function rewriteFormula(formula: FormulaSite, wording: Wording): Piece[] | undefined {
  const { text, tokens = wording.workbook.dialect.tokenize(text) } = formula;
  const changes = changesOf(parseFormula(tokens), { wording, ...formula });
  if (changes.length === 0) return undefined;
  const pieces = piecesOf({ start: 0, end: text.length }, changes, text);
  if (wording.workbook.dialect.stringQuote === "string") limitFormula(text, pieces, wording);
  return pieces;
}
