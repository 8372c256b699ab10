import type { ProseSyntax } from "@isoglot/model";

/**
 * Finds the texts in one statement. The name of each group says how its text is written back:
 * `quoted` stands in quotes, `bare` can be given them, `word` needs them once it holds a space, `line` runs
 * to the end of the statement, and `field` ends at punctuation. Groups are numbered where a pattern has
 * several of a kind.
 */
export type Rule = RegExp;

export const SYNTAX_OF_GROUP: Record<string, ProseSyntax> = {
  quoted: "mermaid-label",
  bare: "mermaid-label",
  word: "mermaid-field",
  line: "mermaid-line",
  field: "mermaid-field",
};

export interface Diagram {
  /** Statements with no text. */
  skip?: RegExp;
  /** The first that matches a line is used, as often as it matches. */
  rules: Rule[];
}

const rule = (...alternatives: RegExp[]): Rule =>
  new RegExp(alternatives.map(({ source }) => source).join("|"), "dgu");

/** Any text up to the end of the statement. A character code such as `#59;` does not end it. */
const TO_END = "(?<line>(?:#\\w+;|[^;])+)";
const endingIn = (lead: RegExp) => new RegExp(lead.source + TO_END, "dgiu");

const QUOTED = rule(/"`?(?<quoted>[^"]*?)`?"/);
const TITLE = rule(/^title:? +(?:"(?<quoted>[^"]*)"|(?<line>.+))/);
const SECTION = rule(/^section +(?<field>.+)/);
export const ACCESSIBILITY = rule(/^acc(?:Title|Descr) *: *(?<line>.+)/, /^accDescr *\{(?<field>[^}]*)/);

const SHAPE_OPEN = /(?:\(\(\(|\(\(|\(\[|\[\[|\[\(|\{\{|\[[/\\]|\[|\(|\{)/.source;
const SHAPE_CLOSE = /(?:[/\\](?=\])|[\])}])/.source;
const BARE_LABEL = /(?:<br *\/?>|[^"[\](){}|])+?/.source;

const FLOWCHART: Diagram = {
  skip: /^(?:style|classDef|class|linkStyle|direction|columns|space)\b/,
  rules: [
    rule(/^click +\S+ +(?:href +)?(?:"[^"]*"|call .*\)|\S+) *(?:"(?<quoted>[^"]*)")?.*/),
    // A title with spaces cannot be an id as well.
    rule(/^subgraph +(?:"(?<quoted>[^"]*)"|(?<word>[^\s"[;]+(?: [^\s"[;]+)+));?$/),
    rule(
      /@\{(?:[^}]*?\blabel: *"(?<quoted1>[^"]*)")?[^}]*\}/,
      /"`?(?<quoted2>[^"]*?)`?"/,
      /\|(?<bare1>[^"|]+)\|/,
      /(?<![-=.])(?:--|==|-\.) +(?<bare2>[^"|]+?) +(?:--[-ox>]|==[=ox>]|\.-)/,
      new RegExp(`(?:${SHAPE_OPEN}|(?<=[\\p{L}\\p{N}_])>)(?<bare3>${BARE_LABEL})${SHAPE_CLOSE}`, "u"),
    ),
  ],
};

const COLOUR = /(?:rgba?\([^)]*\)|transparent|aqua|blue|gr[ae]y|green|orange|pink|purple|red|white|yellow)/
  .source;

const SEQUENCE: Diagram = {
  skip: /^(?:links?|properties|details|rect|autonumber|(?:de)?activate|destroy) /,
  rules: [
    TITLE,
    endingIn(/^(?:create +)?(?:participant|actor) .+? as +/),
    rule(/^(?:create +)?(?:participant|actor) .*/),
    new RegExp(`^box +(?:${COLOUR}(?: +|$))?${TO_END}?`, "dgiu"),
    endingIn(/^(?:loop|alt|else|opt|par|par_over|and|critical|option|break) +/),
    endingIn(/(?:^|;)[^:;]+: *(?:(?:no)?wrap: *)?/),
  ],
};

const STATE: Diagram = {
  skip: /^(?:style|classDef|class|direction|click)\b/,
  rules: [rule(/^state +"(?<quoted>[^"]*)"/), rule(/^(?:[^:"]|:::)+?(?<!:):(?!:) *(?<field>.+)/)],
};

const CLASS: Diagram = {
  rules: [
    rule(/^(?:note(?: for \S+)? +|class +[^\s[]+\[)"(?<quoted>[^"]*)"/),
    rule(/^[^:]*(?:--|\.\.)[^:]*:(?!:) *(?<field>.+)/),
  ],
};

const MINDMAP: Diagram = {
  skip: /^::/,
  rules: [QUOTED, rule(/^[^\s()[\]{}]*(?:[([{]+|\)+)(?<bare>[^()[\]{}]+)/), rule(/^(?<field>[^()[\]{}]+)$/)],
};

const C4: Diagram = {
  skip: /^Update/,
  rules: [TITLE, rule(/\$\w+ *= *"[^"]*"/, /"(?<quoted>[^"]*)"/)],
};

/** By the word that a diagram starts with, in lower case and without a suffix such as `-v2` or `-beta`. */
export const DIAGRAMS: ReadonlyMap<string, Diagram> = new Map(
  Object.entries({
    graph: FLOWCHART,
    flowchart: FLOWCHART,
    block: { skip: FLOWCHART.skip, rules: [QUOTED] },
    sequencediagram: SEQUENCE,
    statediagram: STATE,
    classdiagram: CLASS,
    erdiagram: {
      rules: [
        rule(/^.*(?:--|\.\.| to ).*?:(?!:) *(?:"(?<quoted>[^"]*)"|(?<word>[^\s"]+))$/),
        rule(/(?:\[|^[^"]+ )"(?<quoted>[^"]*)"(?:\]|$)/),
      ],
    },
    gantt: {
      skip: /^(?:dateFormat|axisFormat|tickInterval|excludes|includes|todayMarker|weekday|weekend|click)\b/,
      rules: [TITLE, SECTION, rule(/^(?<field>[^:]+):/)],
    },
    journey: { rules: [TITLE, SECTION, rule(/^(?<field>[^:]+):/)] },
    timeline: { rules: [TITLE, SECTION, rule(/(?<field>(?:[^:]|:(?=\S))+)/)] },
    pie: { rules: [TITLE, QUOTED] },
    mindmap: MINDMAP,
    kanban: { rules: [rule(/^\w*\[(?:"(?<quoted>[^"]*)"|(?<bare>[^\]]+))\]/)] },
    quadrantchart: {
      skip: /^classDef\b/,
      rules: [
        TITLE,
        rule(
          /^[xy]-axis +(?:"(?<quoted1>[^"]*)"|(?<bare1>.+?))(?: *--+> *(?:"(?<quoted2>[^"]*)"|(?<bare2>.+))?)?$/,
        ),
        rule(/^(?:quadrant-\d +)?(?:"(?<quoted>[^"]*)"|(?<bare>[^:]+))/),
      ],
    },
    xychart: { rules: [QUOTED] },
    packet: { rules: [TITLE, QUOTED] },
    architecture: { rules: [rule(/\[(?:"(?<quoted>[^"]*)"|(?<bare>[^\]]+))\]/)] },
    c4context: C4,
    c4container: C4,
    c4component: C4,
    c4dynamic: C4,
    c4deployment: C4,
  }),
);
