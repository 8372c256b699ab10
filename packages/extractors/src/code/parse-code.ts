import { type ParserPlugin, parse } from "@babel/parser";
import type { File, Node } from "@babel/types";
import { IsoglotError, messageOf, type Range } from "@isoglot/model";

const PLUGINS: Record<string, ParserPlugin[]> = {
  "text/javascript": ["jsx"],
  "text/jsx": ["jsx"],
  // `<T>value` is a cast in a .ts file, so JSX is off there.
  "text/typescript": ["typescript"],
  "text/tsx": ["typescript", "jsx"],
};

export function parseCode(source: string, mime: string): File {
  try {
    return parse(source, {
      sourceType: "unambiguous",
      plugins: [...(PLUGINS[mime] ?? []), "decorators-legacy", "decoratorAutoAccessors"],
      attachComment: false,
      // What only a compiler would refuse, such as a name declared twice, does not hide the strings.
      errorRecovery: true,
      allowReturnOutsideFunction: true,
    });
  } catch (error) {
    const { loc } = error as { loc?: { line: number; column: number } };
    if (!loc) throw error;
    const cause = messageOf(error).replace(/\.? \(\d+:\d+\)$/, "");
    throw new IsoglotError(
      "syntax-error",
      `Malformed code at line ${loc.line}, column ${loc.column + 1}: ${cause}.`,
    );
  }
}

export const rangeOf = ({ start, end }: { start?: number | null; end?: number | null }): Range => ({
  start: start ?? 0,
  end: end ?? 0,
});

const isNode = (value: unknown): value is Node =>
  typeof value === "object" && value !== null && "type" in value;

export function childrenOf(node: Node): Node[] {
  return Object.values(node).flat().filter(isNode);
}

/** The last name in an identifier, member, key or attribute. */
export function nameOf(node: Node | null | undefined): string {
  if (node?.type === "Identifier" || node?.type === "JSXIdentifier") return node.name;
  if (node?.type === "StringLiteral") return node.value;
  return node && "property" in node ? nameOf(node.property) : "";
}
