const LIST_START = /^\s*character_dict:\s*$/;
const ITEM = /^ *- (.*)$/su;

function unquoted(scalar: string): string {
  if (scalar.length > 1 && scalar.startsWith("'")) return scalar.slice(1, -1).replaceAll("''", "'");
  if (scalar.length < 2 || !scalar.startsWith('"')) return scalar;
  const named: Record<string, string> = { _: "\u00a0", N: "\u0085", L: "\u2028", P: "\u2029", t: "\t" };
  return scalar
    .slice(1, -1)
    .replace(/\\(x\w{2}|u\w{4}|U\w{8}|.)/gu, (_, escaped: string) =>
      /^[xuU]\w/.test(escaped)
        ? String.fromCodePoint(Number.parseInt(escaped.slice(1), 16))
        : (named[escaped] ?? escaped),
    );
}

/**
 * The recogniser's characters, from the list in its `inference.yml`. A YAML parser takes longer over these
 * 18,708 lines than the models take over a sign.
 */
export function readCharacterList(yaml: string): string[] {
  const lines = yaml.split(/\r?\n/);
  const start = lines.findIndex((line) => LIST_START.test(line));
  const characters: string[] = [];
  for (const line of start < 0 ? [] : lines.slice(start + 1)) {
    const scalar = ITEM.exec(line)?.[1];
    if (scalar === undefined) break;
    characters.push(unquoted(scalar));
  }
  return characters;
}
