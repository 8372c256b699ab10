import { ICU_CHOICE, parseIcu } from "@isoglot/extractors/messages";
import { type Fault, quoted } from "./findings.js";
import type { Pair } from "./pair-passages.js";
import type { Passage } from "./passages.js";

/** In a link, an image or an element. An address within the document is the anchor check's. */
const ADDRESS = /(?:\]\(\s*<?|\b(?:href|src)\s*=\s*["']?)([^#\s"'<>)][^\s"'<>)]*)/g;
const ELEMENT = /^<(\/?[A-Za-z\d][\w:.-]*)(?=[\s/>])/;

/** Stands for an `<x/>` of a format whose markup is not at hand. */
const UNSEEN = "a field, mark or object";

/** What must come back of a tag's markup. Its words, and formatting in running text, may change. */
function essentialsOf(tag: string, literal: string, isMessage: boolean): string[] {
  const element = ELEMENT.exec(literal)?.[1];
  const addresses = Array.from(literal.matchAll(ADDRESS), ([, address = ""]) => address);
  // A program looks for the elements of its messages.
  if (element) return isMessage && element !== "br" ? [`<${element}>`, ...addresses] : addresses;
  const isLayout = /^(\\?\s*|\\[nrt]|&#?\w+;|<!--.*|\{#.*)$/s.test(literal) || /^[\\\s>]*$/.test(literal);
  if (!tag.startsWith("<x") || isLayout || /^!\[|^\(#/.test(literal)) return addresses;
  // Arguments are numbered when a translation reorders them, and a count may gain a format.
  return [
    literal
      .replace(/^%\d+\$/, "%")
      .replace(/^\{ ?(\w+) ?(, ?number ?)?\}$/, "{$1}")
      .replace(/\s+/g, " "),
  ];
}

function placeholdersOf({ text, literals, key }: Passage): string[] {
  return (text.match(/<\/?g\d+>|<x\d+\/>/g) ?? []).flatMap((tag) => {
    const literal = literals.get(tag);
    if (literal === undefined) return tag.startsWith("<x") ? UNSEEN : [];
    return essentialsOf(tag, literal, key !== undefined);
  });
}

function without(items: readonly string[], others: readonly string[]): string[] {
  const rest = [...items];
  for (const other of others) if (rest.includes(other)) rest.splice(rest.indexOf(other), 1);
  return rest;
}

export function checkPlaceholders({ source, target, isCounted }: Pair): Fault[] {
  const [wanted, given] = [placeholdersOf(source), placeholdersOf(target)];
  // A named placeholder may be used more or less often. One of printf takes the next argument each time.
  const counts = (among: string[]) => (item: string) =>
    /^%[^({]/.test(item) || item === UNSEEN || !among.includes(item);
  const [lost, added] = [
    without(wanted, given).filter(counts(given)),
    without(given, wanted).filter(counts(wanted)),
  ];
  if (lost.length + added.length <= (isCounted ? 1 : 0)) return [];
  // Outside a plural, its count goes by its name.
  if (lost.length === 1 && added.length === 1 && /^(#\{\w+\}|\{\w+\}#)$/.test(`${lost}${added}`)) return [];
  const listed = (items: string[]) => items.map((item) => (item === UNSEEN ? item : quoted(item))).join(", ");
  const faults = [lost.length > 0 && `lacks ${listed(lost)}`, added.length > 0 && `adds ${listed(added)}`];
  return [
    {
      rule: "placeholder",
      severity: "block",
      message: `The translation ${faults.filter(Boolean).join(", and ")}.`,
    },
  ];
}

/** The keywords and arguments of an ICU plural or select are in none of its passages. */
export function findChoiceFault(source: string, translation: string): Fault | undefined {
  if (!ICU_CHOICE.test(source) || !parseIcu(source)) return undefined;
  const argumentsOf = (text: string) =>
    (text.match(new RegExp(ICU_CHOICE, "g")) ?? []).map((choice) =>
      choice.slice(1, choice.indexOf(",")).trim(),
    );
  const unknown = argumentsOf(translation).find((name) => !argumentsOf(source).includes(name));
  const message = parseIcu(translation)
    ? unknown && `The translation chooses by ${quoted(unknown)}, which the source does not.`
    : "The translation is not a valid ICU message.";
  return message ? { rule: "placeholder", severity: "block", message } : undefined;
}
