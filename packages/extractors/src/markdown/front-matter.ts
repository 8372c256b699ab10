import { isProse, isSentence } from "@isoglot/text";
import { type Entry, leavesOf } from "../messages/catalog.js";
import { keyFilter } from "../messages/key-filter.js";
import { buildMessage, tokenize } from "../messages/tokens.js";
import { isReadProperty } from "../text/property-names.js";
import { addSegment, addSlot, isWantedCode, type Scope } from "../text/scope.js";

/** What the usual generators show of a page. */
const USUAL_KEYS =
  /^(?:title|description|subtitle|summary|excerpt|abstract|linkTitle|linktitle|sidebar_label|pagination_label|nav_title)$/;

const FENCED =
  /^(?:---[ \t]*[\r\n](?<yaml>.*?)(?<=[\r\n])(?:---|\.\.\.)|\+\+\+[ \t]*[\r\n].*?(?<=[\r\n])\+\+\+)(?=[ \t]*(?:[\r\n]|$))/s;
/** Without a key at its start, it is a rule and a heading. */
const FIRST_KEY = /^\s*(?:#.*\s+)*(?:["'\w$][^\r\n:]*:(?:\s|$)|\{)/;

export interface FrontMatter {
  /** Where its closing fence ends. It starts the document. */
  end: number;
  values: Entry[];
}

/** Reads YAML between `---` lines, or TOML between `+++` lines. */
export async function readFrontMatter(source: string): Promise<FrontMatter | undefined> {
  const match = FENCED.exec(source);
  const yaml = match?.groups?.yaml;
  if (!match || (yaml !== undefined && !FIRST_KEY.test(yaml))) return undefined;
  const end = match[0].length;
  // Offsets and line numbers stay those of the document. Neither parser takes a lone CR for a line end.
  const text = `   ${source.slice(3, end - 3).replace(/\r(?!\n)/g, "\n")}`;
  const read = yaml
    ? (await import("../yaml/read-yaml.js")).readYaml
    : (await import("../toml/read-toml.js")).readToml;
  return { end, values: leavesOf(read(text).root) };
}

export function addFrontMatter(scope: Scope, { values }: FrontMatter, further: readonly string[] = []): void {
  const isFurther = keyFilter({ keys: further, exclude_keys: [] });
  const cure = { words: "--front-matter-keys names further keys", setting: "front_matter_keys" };
  scope.collection.kept.otherCure = cure;
  for (const { key, string } of values) {
    if (!string) continue;
    const isNamed = USUAL_KEYS.test(key) || (further.length > 0 && isFurther(key));
    const isDoubtful = () => isSentence(string.text) || (isReadProperty(key) && isProse(string.text));
    if (!isNamed && !(isDoubtful() && isWantedCode(scope, string.start, string.text))) continue;
    const { start, end, style, tags } = string;
    const add = (text: string) => addSegment(scope, start, text, { key }).id;
    const message = buildMessage(tokenize(string.text), { addSegment: add });
    addSlot(scope, { kind: "value", start, end, style, message, ...(tags.length > 0 && { tags }) });
  }
}
