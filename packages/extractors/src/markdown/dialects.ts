// What site generators and Pandoc read in running text.
import { ADDRESS, type PairEnd } from "@isoglot/text";
import { TEMPLATE_CODE } from "../text/pieces.js";

/** LaTeX's commands whose argument is words. */
const WORDED_COMMAND = String.raw`\\(?:text(?:bf|it|sc|sf|rm|sl)?|emph|underline|footnote|caption|(?:sub)*section\*?|chapter\*?|paragraph|title)\{`;
const ARGUMENT = String.raw`(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\}){0,1000}`;

/** To CommonMark these are escaped brackets, so it takes a command, an operator or a lone letter to make maths. */
const MATHS_SIGN = String.raw`(?:\\[A-Za-z]{2}|[=^]|\w_[\w{]|\w ?[+<>] ?\w)`;
const maths = (open: string, close: string) =>
  String.raw`\\${open}(?=(?:(?!\\${close})[^\x60]){0,500}?${MATHS_SIGN}| ?[A-Za-z] ?\\${close})[^\x60]{1,500}?\\${close}`;
const BACKSLASH_MATHS = `(?<!\\\\)\\\\?(?:${maths("\\(", "\\)")}|${maths("\\[", "\\]")})`;

const LATEX = [
  BACKSLASH_MATHS,
  String.raw`\\begin\{(?<environment>equation\*?|align\*?|math|[pbv]?matrix|cases)\}[^]{0,5000}?\\end\{\k<environment>\}`,
  String.raw`${WORDED_COMMAND}(?=${ARGUMENT}\})|\}(?<=${WORDED_COMMAND}${ARGUMENT}\})`,
  // Bookdown's \@ref(label), and any other command with its arguments. After a letter, it is part of a path.
  String.raw`\\@ref\([\w:-]+\)|\(ref:[\w-]+\)`,
  String.raw`\\(?<![:\\]\\)[A-Za-z]{2,}\*?(?:\[[^[\]\n]*\])*(?:\{${ARGUMENT}\})+|\\(?<![\w:\\]\\)[A-Za-z]{2,}\b`,
];

/** The attributes of a heading, link or span: `{#id}`, `{: .class}`, `{width=50%}`, `{-}`. */
export const ATTRIBUTE_LIST = String.raw`\\?\{(?::? ?(?:[#.][\w-]|[\w-]+=)[^{}\n]*|-)\}`;

const SHARED = [
  // The last is the id of a block in Obsidian.
  String.raw`(?<silent>${ATTRIBUTE_LIST}|<!--[^]{0,2000}?-->|\^(?<= \^)[a-z\d-]{3,}(?![^\r\n]))`,
  String.raw`\{\{[<%] *(?<code>highlight|katex|math)\b[^]{0,2000}?/\k<code> *[>%]\}\}|\{% *(?<liquid>highlight|comment)\b[^]{0,2000}?end\k<liquid> *%\}`,
  String.raw`\{\{[<%][^]{0,5000}?[>%]\}\}|${TEMPLATE_CODE}|\{#\s[^]{0,500}?\s#\}`,
  // An include, and the label of an equation.
  String.raw`\{![^{}\n]+!\}|(?<=\$\$ )\([\w:-]+\)`,
  // The two ends of [[Page|words]].
  String.raw`(?<!!)\[\[[^[\]|\n]+\|(?=[^[\]\n]+\]\])|\]\](?<=(?<!!)\[\[[^[\]|\n]+\|[^[\]\n]+\]\])`,
  // Wiki links, footnote marks, citations, and the key or address of a link that only the generator resolves.
  String.raw`!?\[\[[^[\]\n]+\]\]|\[\^[^\s[\]]+\]|\[-?@[^[\]\n]+\]`,
  String.raw`(?<=[^\s\d]\])(?:\[[A-Za-z][^\s[\]]*\]|\([^()\n]*\.[a-z]{2,4}(?:#[\w-]*)?\))`,
  // Emoji, MyST's roles, mentions and the keys of citations.
  String.raw`(?<![\w:]):[a-z][a-z\d_+-]*:(?!\w)|\{[\w:-]+\}(?=\x60)|(?:(?<=[\s[])-)?(?<![\w.@/])@\w(?:[\w/-]|[.:](?=\w))*`,
  // PyMdown's keys, and the name of a remark directive before its label.
  String.raw`(?<![\w+])\+\+[a-z\d-]+(?:\+[a-z\d-]+)*\+\+|(?<![\w:]):{1,2}[a-z][\w-]*(?=[[{])`,
  ...LATEX,
  ADDRESS,
];

export const KEPT = new RegExp(SHARED.join("|"), "g");

/** MDX 1 also has addresses in angle brackets, and braces that are themselves. */
export const KEPT_IN_MDX_ONE = new RegExp(
  [...SHARED, String.raw`</?[a-z][^<>\n]*>|\{[^{}\s]*\}`].join("|"),
  "g",
);

/** The marks among what is kept that enclose words. */
export function dialectEnd(written: string): PairEnd | undefined {
  if (/^\\[a-z*]+\{$|^\}$/.test(written)) return { name: "{", closes: written === "}" };
  return /^\[\[.*\|$|^\]\]$/.test(written) ? { name: "[[", closes: written === "]]" } : undefined;
}

const OPAQUE = new RegExp(
  String.raw`\{\{[^\x60\r\n]{0,2000}?\}\}|\{%[^\x60\r\n]{0,500}?%\}|${BACKSLASH_MATHS}`,
  "g",
);

/**
 * A generator replaces template code and maths before it reads the Markdown. Masked as one word, their spaces do not
 * end a link's address, their bars end no cell, and their asterisks begin no emphasis.
 */
export const maskInlineCode = (text: string) =>
  text.replace(OPAQUE, (code) => (/[\r\n]/.test(code) ? code : `{${"x".repeat(code.length - 2)}}`));
