import type { Range } from "@isoglot/model";
import type { Operand, Token } from "./tokens.js";

/** An operator is a call too, named by its symbol. An array is named `{`, and brackets `(`. */
export interface Call extends Range {
  kind: "call";
  name: string;
  args: Expression[];
}

export type Expression = Operand | Call;

/** The name of the call that holds the operands of a formula that does not parse. */
const UNREADABLE = "?";

/** From loosest to tightest. */
const OPERATORS = [["=", "<>", "<", ">", "<=", ">="], ["&"], ["+", "-"], ["*", "/"], ["^"], [":", " "]];
const PREFIXES = ["+", "-", "@"];
const SUFFIXES = ["%", "#"];
const SEPARATORS = [",", ";"];
const CLOSING: Record<string, string> = { "(": ")", "{": "}" };

function isOperand(token: Token): token is Operand {
  return token.kind !== "symbol" && token.kind !== "function";
}

class Parser {
  private readonly tokens: readonly Token[];
  private position = 0;
  private failed = false;

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  whole(): Expression | undefined {
    // A defined name can be a list of areas without brackets.
    const args = this.list();
    if (this.failed || this.position < this.tokens.length) return undefined;
    return args.length === 1 ? args[0] : this.call("(", args, 0);
  }

  private take(symbols: readonly string[]): string | undefined {
    const token = this.tokens[this.position];
    // Two references side by side are their intersection.
    if (token && symbols.includes(" ") && (token.kind !== "symbol" || token.symbol === "(")) return " ";
    if (token?.kind !== "symbol" || !symbols.includes(token.symbol)) return undefined;
    this.position++;
    return token.symbol;
  }

  private call(name: string, args: Expression[], start: number): Call {
    return { kind: "call", name, args, start, end: this.tokens[this.position - 1]?.end ?? start };
  }

  private list(): Expression[] {
    const items = [this.binary(0)];
    while (this.take(SEPARATORS)) items.push(this.binary(0));
    return items;
  }

  private binary(level: number): Expression {
    const symbols = OPERATORS[level];
    if (!symbols) return this.unary();
    let left = this.binary(level + 1);
    for (let symbol = this.take(symbols); symbol; symbol = this.take(symbols)) {
      const before = symbol === "&" && left.kind === "call" && left.name === "&" ? left.args : [left];
      left = this.call(symbol, [...before, this.binary(level + 1)], left.start);
    }
    return left;
  }

  private unary(): Expression {
    const start = this.tokens[this.position]?.start ?? 0;
    const prefix = this.take(PREFIXES);
    // A plus sign leaves text as it is, and so does implicit intersection.
    if (prefix) return this.call(prefix === "-" ? "-" : "(", [this.unary()], start);
    let operand = this.primary(start);
    for (let suffix = this.take(SUFFIXES); suffix; suffix = this.take(SUFFIXES)) {
      operand = this.call(suffix === "%" ? "%" : "(", [operand], start);
    }
    return operand;
  }

  private primary(start: number): Expression {
    const token = this.tokens[this.position];
    // An argument that was left out.
    if (!token || (token.kind === "symbol" && !CLOSING[token.symbol]))
      return { kind: "constant", value: 0, start, end: start };
    this.position++;
    if (isOperand(token)) return token;
    const name = token.kind === "function" ? token.name : token.symbol;
    const args = this.list();
    if (!this.take([name === "{" ? "}" : ")"])) this.failed = true;
    return this.call(name, args, start);
  }
}

export function parseFormula(tokens: readonly Token[]): Expression {
  const range = { start: 0, end: tokens.at(-1)?.end ?? 0 };
  return (
    new Parser(tokens).whole() ?? { kind: "call", name: UNREADABLE, args: tokens.filter(isOperand), ...range }
  );
}
