// DeepL's options for tags and line ends, said in the markup itself, which is where the extractors look for them.
import { escapeXmlText } from "@isoglot/model";
import { attributeOf, childElements, parseXmlDocument, type XmlElement } from "@isoglot/platform/xml";
import { decodeXML } from "entities/decode";
import type { Framed } from "../../translate-texts.js";

export interface Markup {
  /** Tags whose content stays as it is. */
  ignored: readonly string[];
  /** Tags that are part of a sentence, and tags that end one. */
  joining: readonly string[];
  splitting: readonly string[];
  /** Tags that are in neither list end no sentence. */
  joinsOthers: boolean;
  /** A line end is more than a space. */
  keepsLines: boolean;
  /** For an engine that takes no glossary: these terms are put in as they are, and the engine writes round them. */
  terms: ReadonlyMap<string, string>;
}

type Replacement = [start: number, end: number, text: string];

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

const asPattern = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");

/** Finds whole terms, in any case and the longest first, in text that is still escaped. */
function termFinder(source: string, terms: Markup["terms"]): (text: string) => Replacement[] {
  const lower = source.toLowerCase();
  const present = [...terms]
    .map(([term, target]) => ({ term: escapeXmlText(term), target: escapeXmlText(target) }))
    .filter(({ term }) => lower.includes(term.toLowerCase()))
    .sort((a, b) => b.term.length - a.term.length);
  if (present.length === 0) return () => [];
  const whole = (term: string) =>
    UNSPACED.test(term)
      ? `(${asPattern(term)})`
      : `(?<![\\p{L}\\p{N}&#])(${asPattern(term)})(?![\\p{L}\\p{M}\\p{N}])`;
  const pattern = new RegExp(present.map(({ term }) => whole(term)).join("|"), "giu");
  return (text) =>
    [...text.matchAll(pattern)].map((match) => {
      const [found, ...groups] = match;
      const entry = present.find(({ term }) => term === found) ?? present[groups.findIndex(Boolean)];
      return [match.index, match.index + found.length, entry?.target ?? found];
    });
}

/** Marks elements as ITS 2.0 has it, and puts an empty element where something must come back as it is. */
export function frameXml(given: string, markup: Markup): Framed {
  // A fragment needs a root, and all of it is meant for people, however much it looks like a name or a path.
  const isFragment = !/^\s*<(\?xml|!DOCTYPE)/.test(given);
  const source = isFragment
    ? `<_ translate="yes"${markup.keepsLines ? ' xml:space="preserve"' : ""}>${given}</_>`
    : given;
  const findTerms = termFinder(source, markup.terms);
  const [replacements, kept]: [Replacement[], string[]] = [[], []];
  const keep = (start: number, end: number, text: string, marks = "") =>
    replacements.push([start, end, `<_kept translate="no" n="${kept.push(text) - 1}"${marks}/>`]);

  /** Tells whether the element ends a sentence, or holds one that does. */
  function visit(element: XmlElement, translates: boolean): boolean {
    const { start, end, name, children } = element;
    const isIn = (tags: readonly string[]) => tags.includes(name);
    const joins = isIn(markup.joining) || markup.joinsOthers;
    const marksFor = (splits: boolean) => (splits || joins ? ` _:withinText="${splits ? "no" : "yes"}"` : "");
    if (isIn(markup.ignored)) {
      keep(start, end, source.slice(start, end), marksFor(isIn(markup.splitting)));
      return isIn(markup.splitting);
    }
    const flag = attributeOf(element, "translate");
    const translatesInside = flag === undefined ? translates : flag !== "no";
    let splits = isIn(markup.splitting);
    for (const child of children) {
      if (child.kind === "element") splits = visit(child, translatesInside) || splits;
      if (child.kind !== "text" || !translatesInside) continue;
      for (const [from, to, target] of findTerms(source.slice(child.start, child.end)))
        keep(child.start + from, child.start + to, target);
    }
    const afterName = start + 1 + name.length;
    replacements.push([afterName, afterName, marksFor(splits)]);
    return splits;
  }

  for (const root of childElements(parseXmlDocument(source))) visit(root, true);
  let [text, position] = ["", 0];
  for (const [start, end, replacement] of replacements.sort(([a], [b]) => a - b)) {
    text += source.slice(position, start) + replacement;
    position = end;
  }
  return {
    text: text + source.slice(position),
    unframe: (translated) =>
      (isFragment ? translated.replace(/^<_[^>]*>|<\/_>$/g, "") : translated)
        .replace(/ _:withinText="\w+"/g, "")
        .replace(/<_kept translate="no" n="(\d+)"\/>/g, (_, index) => kept[Number(index)] ?? ""),
  };
}

/** Plain text as XML, in which each line is translated by itself, or all of it as one. */
export function framePlain(given: string, markup: Markup, byLine: boolean): Framed {
  const escaped = escapeXmlText(given).replaceAll("&#13;", "\r");
  const lines = byLine ? escaped.replace(/[\r\n]+/g, "<_line>$&</_line>") : escaped;
  const lineEnds = ["_line"];
  const { text, unframe } = frameXml(lines, {
    ...markup,
    ignored: lineEnds,
    splitting: lineEnds,
    keepsLines: true,
  });
  return { text, unframe: (translated) => decodeXML(unframe(translated).replace(/<\/?_line>/g, "")) };
}

/**
 * HTML knows by a tag's name whether it ends a sentence, so a tag is given another name, and keeps its own in an
 * attribute. That is undone letter for letter, so what only looks like a tag, as in a script, comes to no harm.
 */
export function frameHtml(given: string, { ignored, joining, splitting }: Markup): Framed {
  const text = given.replace(/<(\/?)([a-z][^\s/>]*)/gi, (whole, slash: string, name: string) => {
    const isIn = (tags: readonly string[]) => tags.some((tag) => tag.toLowerCase() === name.toLowerCase());
    const isVoid = /^(br|hr|img)$/i.test(name);
    const [block, inline] = isVoid ? ["hr", "wbr"] : ["div", "span"];
    const standIn = isIn(splitting) ? block : isIn(joining) ? inline : undefined;
    if (!standIn && !isIn(ignored)) return whole;
    return `<${slash}${standIn ?? name}${isIn(ignored) ? " translate=no" : ""} data-_${name} data-_`;
  });
  return {
    text,
    unframe: (translated) =>
      translated.replace(/<(\/?)[^\s/>]+(?: translate=no)? data-_(\S+) data-_/g, "<$1$2"),
  };
}
