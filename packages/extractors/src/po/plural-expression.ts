export type Selector = (n: number) => number;

type Operation = (a: number, b: number) => number | boolean;

/** C's binary operators, loosest first. */
const LEVELS: Record<string, Operation>[] = [
  { "||": (a, b) => a !== 0 || b !== 0 },
  { "&&": (a, b) => a !== 0 && b !== 0 },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, ">": (a, b) => a > b, "<=": (a, b) => a <= b, ">=": (a, b) => a >= b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => Math.trunc(a / b), "%": (a, b) => a % b },
];

/** Compiles the C expression of a Plural-Forms header, without running it as code. Nothing, where it is not one. */
export function compilePlural(expression: string): Selector | undefined {
  const tokens = (expression.match(/\d+|\|\||&&|[=!<>]=|\S/g) ?? []).toReversed();
  let isValid = true;
  const accept = (token: string) => tokens.at(-1) === token && tokens.pop() !== undefined;
  const expect = (token: string) => {
    isValid &&= accept(token);
  };

  function operand(): Selector {
    const token = tokens.pop() ?? "";
    if (token === "n") return (n) => n;
    if (token === "!") {
      const inner = operand();
      return (n) => Number(inner(n) === 0);
    }
    if (token === "(") {
      const inner = conditional();
      expect(")");
      return inner;
    }
    isValid &&= /^\d+$/.test(token);
    return () => Number(token);
  }

  function binary(level: number): Selector {
    const operations = LEVELS[level];
    if (!operations) return operand();
    let left = binary(level + 1);
    for (let apply = operations[tokens.at(-1) ?? ""]; apply; apply = operations[tokens.at(-1) ?? ""]) {
      tokens.pop();
      const [first, second, operation] = [left, binary(level + 1), apply];
      left = (n) => Number(operation(first(n), second(n)));
    }
    return left;
  }

  function conditional(): Selector {
    const test = binary(0);
    if (!accept("?")) return test;
    const whenTrue = conditional();
    expect(":");
    const whenFalse = conditional();
    return (n) => (test(n) ? whenTrue(n) : whenFalse(n));
  }

  const selector = conditional();
  return isValid && tokens.length === 0 ? selector : undefined;
}
