import type { MarkdownSyntax, ProseSyntax, ProseTextSlot } from "@isoglot/model";

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
  "{": "&#123;",
  "}": "&#125;",
};

const JS_ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\u2028": "\\u2028",
  "\u2029": "\\u2029",
};

/** Writes each character as the source spelled it, else with `spell` where `special` matches, else as it is. */
export function respell(
  words: string,
  { spellings }: Pick<ProseTextSlot, "spellings">,
  special: RegExp,
  spell: (character: string) => string,
): string {
  if (!spellings) return words.replace(special, spell);
  const specials = new Set([...words.matchAll(special)].map(({ index }) => index));
  return words.replace(
    /[^\w\n ]|_/gu,
    (character, index: number) =>
      spellings[character] ?? (specials.has(index) ? spell(character) : character),
  );
}

const entity = (character: string) => ENTITIES[character] ?? character;

/** Mermaid's own form of a character reference. */
const mermaidCode = (character: string) => (character === '"' ? "#quot;" : `#${character.codePointAt(0)};`);

export const escapeCdata = (words: string) => words.replaceAll("]]>", "]]]]><![CDATA[>");

export const escapeMarkup = (words: string) => words.replace(/[&<>]/g, entity);

function escapeJsString(words: string, slot: ProseTextSlot): string {
  const special =
    slot.quote === "`"
      ? /[\\`\r]|\$(?=\{|$)/g
      : new RegExp(`[\\\\\\n\\r\\t\\u2028\\u2029${slot.quote}]`, "g");
  return respell(words, slot, special, (character) => JS_ESCAPES[character] ?? `\\${character}`).replace(
    /\n/g,
    slot.quote === "`" ? "\n" : "\\n",
  );
}

/** No escape is the same in Go, Liquid, R and YAML, so what would end the string or the tag is spelled otherwise. */
function escapeTemplateString(words: string, { quote }: ProseTextSlot): string {
  if (!quote) return words;
  const safe = words.replaceAll("\\", "").replace(/[%>}](?=\})|\{(?=[{%])/g, "$& ");
  return quote === '"'
    ? safe.replace(/(?<=^|[\s(])"(?=\S)/g, "“").replaceAll('"', "”")
    : safe.replaceAll(quote, "’");
}

type Escape = (words: string, slot: ProseTextSlot) => string;

export const ESCAPES: Record<Exclude<ProseSyntax, MarkdownSyntax>, Escape> = {
  markup: (words, slot) => respell(words, slot, /[&<]|(?<=\]\]|^\]?)>/g, entity),
  "markup-attribute": (words, slot) => respell(words, slot, slot.quote === "'" ? /[&<']/g : /[&<"]/g, entity),
  // XML 1.0 §2.5: a comment holds no two hyphens in a row, and does not end in one.
  "markup-comment": (words) => words.replace(/-(?=-|$)/g, "- "),
  cdata: escapeCdata,
  jsx: (words, slot) => respell(words, slot, /[<>{}]|&(?=#?\w+;)/g, entity),
  "js-string": escapeJsString,
  "template-string": escapeTemplateString,
  "line-comment": (words) => words,
  "block-comment": (words) => words.replace(/\*(?=\/|$)/g, "* "),
  "markdown-title": (words, slot) => {
    const special =
      slot.quote === "(" ? /[\\()|]|&(?=#?\w+;)/g : new RegExp(`[\\\\|${slot.quote}]|&(?=#?\\w+;)`, "g");
    return respell(words, slot, special, (character) => `\\${character}`);
  },
  "mermaid-label": (words, slot) => respell(words, slot, /["`]|<(?=[a-z/!])|#(?=\w+;)|%(?=%)/gi, mermaidCode),
  "mermaid-line": (words, slot) => respell(words, slot, /[#;`]|<(?=[a-z/!])|%(?=%)/gi, mermaidCode),
  "mermaid-field": (words, slot) =>
    respell(words, slot, /[#;:`"|{}()[\]]|<(?=[a-z/!])|%(?=%)/gi, mermaidCode),
};
