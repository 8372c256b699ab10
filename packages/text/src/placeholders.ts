// The one grammar of what a program reads inside a text.
import { MAIL_ADDRESS, WEB_ADDRESS } from "./addresses.js";

/**
 * - `message`: a locale file's value, as its extractor reads it. A program fills it in, so loose forms count.
 * - `prose`: any segment, just before it is sent. Only what no writer would mean as words counts.
 */
export type TextKind = "message" | "prose";

/**
 * A pattern for every text, or one with further forms. `loose` forms count only in a message. `late` forms are
 * hidden only when a segment is sent, a message's too: memories and approvals know such a text with them in it.
 */
type Rule = string | { both?: string; loose?: string; late?: string };

const anyOf = (...patterns: (string | false | undefined)[]) => patterns.filter(Boolean).join("|");

const TICK = String.raw`\x60`;
const ARGUMENT = String.raw`[\p{L}\p{N}_$@][\p{L}\p{N}_.$\[\]-]*`;
const ATTRIBUTES = String.raw`(?:\s+[\w:@.-]+(?:\s*=\s*(?:"[^"<>]*"|'[^'<>]*'|\{[^{}<>]*\}|[^\s"'<>]+)|(?=\s*/>)))*(?:(?<==[^<>]*)(?:\s+[\w-]+)+)?`;
const CASED = String.raw`\p{Ll}\p{Lu}`;

const printf = (flags: string) =>
  String.raw`%(?:\d+\$|\([^()\s]+\)|<\w+>)?[${flags}]*(?:\d+|\*)?(?:\.(?:\d+|\*))?(?:hh?|ll?|[zjL])?[a-zA-Z@]`;
const PRINTF = printf("-+#0^_,'");
/** A variable of Apple's plural dictionaries, and Qt's numbers in the locale's form. Each begins like a printf. */
const BEFORE_PRINTF = String.raw`%(?:\d+\$)?#@\w+@|%L(?:\d\d?|n)`;
/** A shell's variable. Those in capitals are among the late forms. */
const DOLLAR_NAME = String.raw`\$(?![A-Z][A-Z\d_]+\b)[A-Za-z_]`;

const ROLE = String.raw`:[a-z][\w+.:-]{0,40}:`;
/** The roles of Sphinx whose content is shown as it is written. */
const WORDED_ROLE = ":(?:guilabel|menuselection|dfn|abbr|emphasis|strong):";
const ROLE_TARGET = ` <[^${TICK}<>]{1,500}>${TICK}`;
const TITLE = `[^${TICK}<>]{1,300}`;

/** In order: of two rules that match at one place, the first wins. */
const RULES = {
  // reStructuredText. In :ref:`Title <target>` and `Title <address>`_ the title is words.
  titledRole: anyOf(
    `${ROLE}${TICK}(?=${TITLE}${ROLE_TARGET})|${TICK}(?=${TITLE}${ROLE_TARGET}_)`,
    `(?=${ROLE_TARGET})(?<=${TICK}${TITLE})${ROLE_TARGET}_{0,2}`,
    `${WORDED_ROLE}${TICK}(?=${TITLE}${TICK})|${TICK}(?<=${WORDED_ROLE}${TICK}${TITLE}${TICK})`,
  ),
  role: `${ROLE}${TICK}[^${TICK}]{1,500}${TICK}`,
  // Substitutions, footnote marks and named links: |version|, [#note]_, `the guide`_.
  restructured: anyOf(
    String.raw`\|(?<![^\s(]\|)[A-Za-z][\w-]*\|_{0,2}(?![^\s.,;:!?)])`,
    String.raw`\[(?:#[\w-]*|\w+|\*)\]_(?!\w)`,
    `${TICK}[^${TICK}\\n]{1,300}${TICK}__?(?!\\w)`,
  ),
  // After a letter, a backtick is somebody's apostrophe.
  code: `${TICK}{2}[^\\n]{1,500}?${TICK}{2}|(?<![${CASED}${TICK}])${TICK}[^${TICK}\\n]{1,500}${TICK}`,
  // An element whose content is code. One that holds only a placeholder is markup like any other.
  codeElement: anyOf(
    String.raw`<(?<sheet>style|script)\b[^<>]{0,500}>[^]{0,20000}?</\k<sheet>>`,
    String.raw`<(?<code>code|kbd|samp|tt|var)\b[^<>]{0,500}>(?=[^<{%$]{0,200}\p{L})[^<]{1,2000}</\k<code>>`,
    String.raw`\[(?<verbatim>code|img|url|email)\][^\[]{1,2000}\[/\k<verbatim>\]`,
  ),
  webAddress: { both: `(?=[a-z]+://)${WEB_ADDRESS}`, late: WEB_ADDRESS },
  mailAddress: { late: MAIL_ADDRESS },
  linkTarget: { loose: String.raw`(?<=\])\([^()\s]+\)` },
  // MediaWiki's [[Page|words]]. With no words of its own, a link shows the page's name.
  wikiLink: {
    loose: String.raw`\[\[[^\[\]|\n]{1,200}(?:\|(?=[^\[\]]{1,300}\]\])|\]\])|\]\](?<=\[\[[^\[\]|\n]{1,200}\|[^\[\]]{1,300}\]\])`,
  },
  // BBCode and WordPress's shortcodes. A bare [word] is a tag only where it is closed.
  bracketTag: anyOf(
    String.raw`\[/[A-Za-z][\w-]*\]|\[(?:br|hr|\*)\]`,
    String.raw`\[[A-Za-z][\w-]*(?:=[^\[\]\n]{1,300}|(?: [\w-]+=(?:"[^"\n]*"|'[^'\n]*'|[^\s\]"']+))+ ?/?)\]`,
    String.raw`\[(?<bracket>[A-Za-z][\w-]*)\](?=[^]{0,2000}?\[/\k<bracket>\])`,
    String.raw`\[[a-z]+(?:[_.][a-z\d]+)+\](?![(\[])`,
  ),
  // {{count}}, {% if %}, <%= x %>.
  template: String.raw`\{\{\{[^{}]*\}\}\}|\{\{[^{}]{0,500}\}\}|\{%[^]{0,500}?%\}|<%[^]{0,500}?%>`,
  // ${x}, %{n}, #{n}, $(NAME), %<n>d.
  interpolation: {
    both: String.raw`[%$#]\{[^\s{}"]*\}|\$\([A-Za-z_][\w.-]*\)`,
    late: String.raw`[$%#]\{[^{}\n]{1,200}\}|%<\w+>[\d.]*[a-z]?`,
  },
  // Nested keys of i18next and Vue: $t(key), @:key.
  nestedKey: String.raw`\$t\([^()]*\)|@(?:\.\w+)?:[\w.-]*\w`,
  // Chrome's $NAME$ and $1, and the variables of shells, Dart and PHP.
  dollarName: {
    both: String.raw`\$[A-Za-z_]\w*\$|(?<![${CASED}\d])${DOLLAR_NAME}\w+(?:->\w+)*`,
    loose: String.raw`\$\w+\$|\$\d\b|\$\$|(?<![${CASED}\d])\$[a-z]\b`,
    late: String.raw`\$[A-Z][A-Z\d_]+\b|%[A-Z][A-Z\d_]+%`,
  },
  // A program's options: "-h, --help", "[--out=FILE]". Two hyphens before a small word are a typist's dash.
  option: {
    late: String.raw`-(?<![^\s(\[|"'“]-)(?:-(?!(?:and|but|or|the|an?|as|if|so|it|that|which|who)\b(?!-))[a-z][a-z\d]+(?:-[a-z\d]+)*(?:=[\w<>{}-]+)?(?![\p{L}-])|[A-Za-z](?=, --[a-z]))`,
  },
  // Razor's @Model.Name.
  member: { late: String.raw`@(?<![${CASED}\d_.@/+-]@)[A-Z]\w*(?:\.[A-Z]\w+)+` },
  // Drupal's and GetX's @name, and anybody's handle.
  atName: String.raw`@(?<![${CASED}\d_.@/+-]@)[A-Za-z_]\w+`,
  // Laravel's :name and :Name, and :emoji:. A colon that touches the word before it is punctuation.
  colonName: {
    loose: anyOf(
      String.raw`:(?<![${CASED}\d_:.)\]}]:)[a-z][A-Za-z\d_]+\b(?::(?!\w))?`,
      String.raw`:(?<=(?:^|[\s("'\[*\p{Pi}„]|<\w[^<>]{0,200}>):)[A-Z][A-Za-z\d_]+\b`,
    ),
  },
  // The first form of i18next.
  underscoredName: String.raw`__(?<![A-Za-z\d_]__)[A-Za-z][A-Za-z\d]*(?:[_.][A-Za-z\d]+)*__`,
  // {}, {name}, {0:.2f}, {n, number}, {'@'}.
  braces: {
    loose: String.raw`\{'[^']*'\}|\{[^\s{}"]*\}|\{ ?[\w.$-]+ ?(?:[,:](?:[^{}"\n]|\{[^{}]*\})*)?\}`,
    late: String.raw`\{ ?(?:${ARGUMENT}|'[^'\n]{1,20}')?(?:![rsa])?(?::[^{}\s]{1,30}|, ?(?:number|date|time)[^{}\n]{0,60})? ?\}`,
  },
  // The flag that is a space is left out, and so is a % after a number: "50% off", "100%sure".
  printf: {
    both: `%%|${BEFORE_PRINTF}`,
    // With Symfony's %name% and Drupal's %name, which is told from "%dpx" and "%sth" by how it begins.
    loose: String.raw`(?<!\d)(?:%[A-Za-z_]\w{2,}%|%(?:[a-z]+_[a-z]|[a-ce-rt-z][a-z]{3}|(?:d[aeiou]|s[aeioutcp])[a-z]{2}|url\b)\w*|${PRINTF})`,
    late: anyOf(
      String.raw`%(?:\d+\$|\([\w.]+\))[-+#0,]*\d*(?:\.\d+)?(?:hh?|ll?|z)?[a-zA-Z@]`,
      String.raw`(?<!\d)%[-+#0]*(?:\d+|\*)?(?:\.(?:\d+|\*))?(?:hh?|ll?|z)?(?:[sd@]|[ifuxXeEgGcpqrv](?![a-z]{2}))`,
    ),
  },
  qtArgument: { loose: String.raw`(?<!\d)%\d\b`, late: String.raw`(?<![\d%])%[1-9](?!\d)` },
  // Symfony's ]1,Inf[ before a plural form.
  interval: { loose: String.raw`(?<=^|\|)[[\]][-\d]+, ?(?:\d+|\*|Inf)[[\]]` },
  // Minecraft's colours. Before a number alone, the sign means a section of a law.
  colour: { loose: String.raw`§(?:[a-fk-or]|\d(?=[\p{L}§%{]))` },
  // RPG Maker's \C[2] and \V[1].
  gameCode: { loose: String.raw`\\[A-Za-z]{1,2}\[\d+\]` },
  control: { loose: String.raw`[^\P{Cc}\t\n\r]`, late: String.raw`\\[nrt](?![a-z]{2})` },
  reference: String.raw`&(?:#\d+|#x[\da-fA-F]+|[A-Za-z]\w{1,31});`,
  markup: {
    // The rich text of game engines: <color=red>, <#ff0000>.
    both: String.raw`<[A-Za-z][\w-]*=[^<>\n]{1,200}>|<#[\da-fA-F]{3,8}>`,
    // Also the file's own markup, which a reader has already turned into inline tags.
    loose: String.raw`<\/?[A-Za-z\d][\w:.-]*(?:\s[^<>]{0,1000})?\/?>`,
    late: String.raw`<!--[^\n]{0,500}?-->|</?(?:[A-Za-z][\w:.-]*|\d+)${ATTRIBUTES}\s*/?>`,
  },
} satisfies Record<string, Rule>;

const EVERY_PRINTF = String.raw`%%|${BEFORE_PRINTF}|%[\d$]*<PRI\w+>|${PRINTF}`;

/** Where the program that reads a message is known, nothing that it would take for its own is words. */
const STRICT = {
  printf: EVERY_PRINTF,
  // As gettext checks it: "% d" is a directive too.
  c: `${EVERY_PRINTF}|${printf("-+#0' ")}`,
  gcc: `%[<>']|%q[+#]?l{0,2}[a-zA-Z]|${EVERY_PRINTF}`,
  boost: String.raw`%\d+%|%\|[^|]*\||${EVERY_PRINTF}`,
  braces: String.raw`\{\{|\}\}|\{[^{}]*\}`,
  shell: String.raw`\$\{\w+\}|${DOLLAR_NAME}\w*`,
  qt: String.raw`%L?(?:\d\d?|n)`,
  lisp: String.raw`~[\d,#v:@]*[A-Za-z%&~$*]`,
  /** A percent sign is known to be itself. */
  "no-printf": "",
};

export type StrictSyntax = keyof typeof STRICT;

/** The source of a pattern, for the `u` flag, that matches each placeholder. */
export function placeholderPattern(kind: TextKind, strict?: StrictSyntax): string {
  const { printf: _, ...others } = RULES;
  const rules = Object.values<Rule>(strict === "no-printf" ? others : RULES).map((rule) =>
    typeof rule === "string" ? rule : anyOf(rule.both, kind === "message" ? rule.loose : rule.late),
  );
  return anyOf(strict && STRICT[strict], ...rules);
}

/** A quick test that spares most texts the pattern. */
export const mayHoldPlaceholder = (text: string): boolean =>
  /[<&{}%$@:|`([\]\\§~\p{Cc}]|www\.|__|--/u.test(text);

/** One end of a pair of marks. Both ends have the same name. */
export interface PairEnd {
  name: string;
  closes: boolean;
}

const ELEMENT_END = /^<(\/?)([\w:.-]+)(?:[\s=][^<>]*)?(?<!\/)>$/;
const BRACKET_END = /^\[(\/?)([A-Za-z][\w-]*)(?:[ =][^[\]]*)?(?<!\/)\]$/;

/** Which pair a placeholder opens or closes, if it is a mark that encloses words. */
export function pairEndOf(code: string, isOpen: (name: string) => boolean): PairEnd | undefined {
  const [, slash, name] = ELEMENT_END.exec(code) ?? BRACKET_END.exec(code) ?? [];
  if (name) return { name: code.startsWith("[") ? `[${name}` : name, closes: slash === "/" };
  if (/^\[\[.*\|$|^\]\]$/.test(code)) return { name: "[[", closes: code === "]]" };
  if (/^(?::[\w+.:-]+:)?`$|^ <[^<>]+>`_*$/.test(code))
    return { name: "`", closes: code === "`" ? isOpen("`") : code.startsWith(" ") };
  return undefined;
}
