import { hasWords } from "@isoglot/model";
import { type Area, columnOf, enclose, rowOf, WHOLE_SHEET } from "./area.js";
import { type Comparison, type Dependencies, type Flow, NO_TEXT } from "./dependencies.js";
import type { Expression } from "./parse-formula.js";

/** What a rule may ask about the formula that it stands in. */
export interface Tracing {
  dependencies: Dependencies;
  reason: string;
  flow(expression: Expression | undefined): Flow;
  areas(expression: Expression | undefined): Area[] | undefined;
  /** The cells that the text of an address can name. */
  addressed(expression: Expression | undefined): Flow;
  /** Says that the workbook's sheet names are read as text. */
  readsSheetNames(): void;
}

/** Records what a function needs of its arguments' text, and gives what it can return. */
type Rule = (args: Expression[], tracing: Tracing) => Flow;

export function either(flows: Flow[]): Flow {
  const inputs = flows.filter((flow) => flow !== NO_TEXT);
  return inputs.length > 1 ? { inputs } : (inputs[0] ?? NO_TEXT);
}

function cellsOf(areas: Area[], { dependencies }: Tracing): Flow {
  return either(areas.map((area) => dependencies.area(area)));
}

function numberOf(expression: Expression | undefined): number | undefined {
  if (expression?.kind === "call" && expression.name === "FALSE") return 0;
  return expression?.kind === "constant" ? expression.value : undefined;
}

/** `""`, `"-"` or `">5"` meets a translation just as it meets the source; `"???"` does not. */
function comparable(expression: Expression | undefined, tracing: Tracing): Flow {
  if (expression?.kind !== "string" || hasWords(expression.value)) return tracing.flow(expression);
  const isPattern = /[*?]/.test(expression.value) && !/^(<>|=)?(\*|\?\*|\*\?)$/.test(expression.value);
  return isPattern ? tracing.flow(expression) : NO_TEXT;
}

function compare(needle: Expression | undefined, haystack: Flow, how: Comparison, tracing: Tracing): void {
  tracing.dependencies.compare(comparable(needle, tracing), haystack, how, tracing.reason);
}

/** Splits `"<>Paid"` into the operator and the text that it compares with. */
export function splitCriterion(criterion: string): [operator: string, text: string] {
  const operator = /^(<>|=)/.exec(criterion)?.[0] ?? "";
  return [operator, criterion.slice(operator.length)];
}

function criterion(range: Expression | undefined, test: Expression | undefined, tracing: Tracing): void {
  const needle = test?.kind === "string" ? { ...test, value: splitCriterion(test.value)[1] } : test;
  compare(needle, tracing.flow(range), "match", tracing);
}

/** The arguments that `chosen` picks are returned as they are. The others are numbers or conditions. */
function passes(chosen: (index: number) => boolean): Rule {
  return (args, tracing) => either(args.map(tracing.flow).filter((_, index) => chosen(index)));
}

const ignores = passes(() => false);

const converts: Rule = (args, tracing) => {
  for (const arg of args) tracing.dependencies.convert(tracing.flow(arg), tracing.reason);
  return NO_TEXT;
};

const builds: Rule = (args, tracing) => ({ inputs: args.map(tracing.flow), computed: true, joined: true });

/** Punctuation that means nothing to a lookup, and so can stand between the parts of a key. */
const MARKS = /^\s*([-|_/:;,#@]+)\s*$/;

/** A join with marks between all of its values can be taken apart again. */
const joins: Rule = (args, tracing) => {
  const marks = args.map((arg) => (arg.kind === "string" ? MARKS.exec(arg.value)?.[1] : undefined));
  const values = args.filter((_, index) => !marks[index]);
  const isSeparated = marks.every((mark, index) => mark || index === 0 || marks[index - 1]);
  if (!isSeparated || values.some(({ kind }) => kind === "string")) return builds(args, tracing);
  return { inputs: values.map(tracing.flow), joined: true, compound: true, marks: marks.join("") };
};

/** The rule for every function that is not listed, so an unknown one is safe. */
export const inspects: Rule = (args, tracing) => {
  for (const arg of args) tracing.dependencies.inspect(tracing.flow(arg), tracing.reason);
  return { inputs: [], computed: true };
};

const measures: Rule = (args, tracing) => {
  inspects(args, tracing);
  return NO_TEXT;
};

function compares(how: Comparison): Rule {
  return ([left, right], tracing) => {
    // LEN(A1)>0 only asks whether there is any text.
    if (left?.kind === "call" && left.name === "LEN" && numberOf(right) === 0)
      return ignores(left.args, tracing);
    compare(left, comparable(right, tracing), how, tracing);
    return NO_TEXT;
  };
}

/** Pairs of a range and a criterion, from this argument on. */
function hasCriteria(first: number): Rule {
  return (args, tracing) => {
    for (let index = first; index < args.length; index += 2) criterion(args[index], args[index + 1], tracing);
    return ignores(args.slice(0, first), tracing);
  };
}

const hasCriterion: Rule = ([range, test, ...values], tracing) => {
  criterion(range, test, tracing);
  return ignores(values, tracing);
};

const matches: Rule = ([needle, haystack, ...type], tracing) => {
  compare(needle, tracing.flow(haystack), numberOf(type[0]) === 0 ? "match" : "order", tracing);
  return ignores(type, tracing);
};

const looksUpSorted: Rule = ([needle, haystack, results], tracing) => {
  const searched = tracing.flow(haystack);
  compare(needle, searched, "order", tracing);
  return results ? tracing.flow(results) : searched;
};

function looksUp(line: (area: Area, offset: number) => Area): Rule {
  return ([needle, table, index, sorted], tracing) => {
    const areas = tracing.areas(table);
    const whole = tracing.flow(table);
    const lineAt = (number: number | undefined) =>
      areas && number
        ? cellsOf(
            areas.map((area) => line(area, number - 1)),
            tracing,
          )
        : whole;
    compare(needle, lineAt(1), numberOf(sorted) === 0 ? "match" : "order", tracing);
    for (const arg of [index, sorted]) tracing.flow(arg);
    return lineAt(numberOf(index));
  };
}

/** XLOOKUP and XMATCH, whose last two arguments say how to match and how to search. */
function searches(modeAt: number): Rule {
  return (args, tracing) => {
    const [mode, order] = [args[modeAt], args[modeAt + 1]];
    const step = order?.kind === "call" && order.name === "-" ? order.args[0] : order;
    const isLinear = !order || (numberOf(step) ?? 2) < 2;
    const how = !mode || numberOf(mode) === 0 ? "equal" : numberOf(mode) === 2 ? "match" : "order";
    compare(args[0], tracing.flow(args[1]), isLinear ? how : "order", tracing);
    return passes((index) => index < modeAt - 2)(args.slice(2), tracing);
  };
}

const offset: Rule = (args, tracing) => {
  const [base, , columns, , width] = args;
  const flow = passes((index) => index === 0)(args, tracing);
  const shift = numberOf(columns);
  const extent = width ? numberOf(width) : 0;
  const areas = tracing.areas(base)?.map((area) => {
    if (shift === undefined || extent === undefined) return { ...area, ...WHOLE_SHEET };
    return {
      ...area,
      ...WHOLE_SHEET,
      left: area.left + shift,
      right: area.right + shift + Math.max(extent - 1, 0),
    };
  });
  return areas ? cellsOf(areas, tracing) : either([flow, tracing.addressed(undefined)]);
};

function mentionedAreas(expression: Expression, tracing: Tracing): Area[] {
  if (expression.kind !== "call") return tracing.areas(expression) ?? [];
  return expression.args.flatMap((arg) => mentionedAreas(arg, tracing));
}

/** `A1:INDEX(…)` covers the cells between its two ends too. */
const spans: Rule = (args, tracing) => {
  const areas = args.flatMap((arg) => mentionedAreas(arg, tracing));
  const between = areas.map((area) =>
    areas.filter(({ sheet }) => sheet === area.sheet).reduce(enclose, area),
  );
  return either([...args.map(tracing.flow), cellsOf(between, tracing)]);
};

const switches: Rule = ([value, ...cases], tracing) => {
  const subject = tracing.flow(value);
  const isResult = (index: number) => index % 2 === 1 || index === cases.length - 1;
  for (const [index, each] of cases.entries()) if (!isResult(index)) compare(each, subject, "equal", tracing);
  return either(cases.filter((_, index) => isResult(index)).map(tracing.flow));
};

const distinguishes: Rule = (args, tracing) => {
  const values = passes((index) => index === 0)(args, tracing);
  tracing.dependencies.compare(values, values, "equal", tracing.reason);
  return values;
};

const readsPivot: Rule = (args, tracing) => {
  // The second argument is the pivot table; the others name its fields and items, which are keys.
  const keys = passes((index) => index !== 1)(args, tracing);
  const pivots = tracing.areas(args[1])?.map((area) => ({ ...area, ...WHOLE_SHEET })) ?? [];
  tracing.dependencies.compare(keys, either([keys, cellsOf(pivots, tracing)]), "equal", tracing.reason);
  return NO_TEXT;
};

const links: Rule = ([address, label], tracing) => {
  tracing.addressed(address);
  return tracing.flow(label);
};

function namesSheets(when: (args: Expression[]) => boolean): Rule {
  return (args, tracing) => {
    if (when(args)) tracing.readsSheetNames();
    return inspects(args, tracing);
  };
}

const GROUPS: [names: string, rule: Rule][] = [
  [
    `SUM SUMPRODUCT SUMSQ PRODUCT AVERAGE AVERAGEA MEDIAN MODE MODE.SNGL MIN MINA MAX MAXA LARGE SMALL RANK
    RANK.EQ RANK.AVG COUNT COUNTA COUNTBLANK SUBTOTAL AGGREGATE STDEV STDEVP STDEV.S STDEV.P VAR VARP VAR.S VAR.P
    PERCENTILE PERCENTILE.INC PERCENTILE.EXC PERCENTRANK QUARTILE QUARTILE.INC QUARTILE.EXC FREQUENCY CORREL SLOPE
    INTERCEPT FORECAST FORECAST.LINEAR TREND LINEST MMULT GEOMEAN NPV XNPV IRR XIRR ROW ROWS COLUMN COLUMNS AREAS
    ISBLANK ISERR ISERROR ISNA ISNUMBER ISTEXT ISNONTEXT ISLOGICAL ISREF ISFORMULA TYPE ERROR.TYPE N NA AND OR
    XOR NOT TRUE FALSE TODAY NOW PI RAND SEQUENCE`,
    ignores,
  ],
  [
    `+ - * / ^ % ABS SIGN INT TRUNC ROUND ROUNDUP ROUNDDOWN MROUND CEILING CEILING.MATH FLOOR FLOOR.MATH MOD QUOTIENT
    POWER SQRT EXP LN LOG LOG10 SIN COS TAN EVEN ODD ISEVEN ISODD RANDBETWEEN DATE TIME YEAR MONTH DAY HOUR MINUTE
    SECOND WEEKDAY WEEKNUM ISOWEEKNUM DAYS DAYS360 EDATE EOMONTH YEARFRAC NETWORKDAYS WORKDAY PMT IPMT PPMT PV FV
    NPER RATE VALUE DATEVALUE TIMEVALUE`,
    converts,
  ],
  ["LEN FIND SEARCH EXACT CODE UNICODE DSUM DCOUNT DCOUNTA DAVERAGE DMIN DMAX DATEDIF", measures],
  ["& CONCATENATE", joins],
  ["CONCAT TEXTJOIN UPPER LOWER PROPER TRIM CLEAN REPT", builds],
  ["( { IFERROR IFNA T TRANSPOSE VSTACK HSTACK SINGLE ANCHORARRAY", passes(() => true)],
  ["IF CHOOSE", passes((index) => index > 0)],
  ["IFS", passes((index) => index % 2 === 1)],
  ["FILTER", passes((index) => index !== 1)],
  ["INDEX TAKE DROP CHOOSECOLS CHOOSEROWS TOCOL TOROW", passes((index) => index === 0)],
  ["= <>", compares("equal")],
  ["< > <= >=", compares("order")],
  ["COUNTIF COUNTIFS", hasCriteria(0)],
  ["SUMIFS AVERAGEIFS MAXIFS MINIFS", hasCriteria(1)],
  ["SUMIF AVERAGEIF", hasCriterion],
  ["VLOOKUP", looksUp(columnOf)],
  ["HLOOKUP", looksUp(rowOf)],
  ["MATCH", matches],
  ["LOOKUP", looksUpSorted],
  ["XLOOKUP", searches(4)],
  ["XMATCH", searches(2)],
  ["OFFSET", offset],
  [":", spans],
  ["SWITCH", switches],
  ["UNIQUE", distinguishes],
  ["GETPIVOTDATA", readsPivot],
  ["INDIRECT", ([address], tracing) => tracing.addressed(address)],
  ["HYPERLINK", links],
  ["ADDRESS", namesSheets((args) => args.length > 4)],
  ["SHEET", namesSheets(([sheet]) => sheet !== undefined)],
  ["CELL FORMULATEXT FORMULA GET.WORKBOOK GET.DOCUMENT EVALUATE", namesSheets(() => true)],
];

export const RULES = new Map(
  GROUPS.flatMap(([names, rule]) => names.split(/\s+/).map((name): [string, Rule] => [name, rule])),
).set(
  " ",
  passes(() => true),
);
