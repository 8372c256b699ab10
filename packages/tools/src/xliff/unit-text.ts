import { parseInline, type Segment } from "@isoglot/model";
import { type Protected, protect } from "@isoglot/text";

/** What XML cannot hold, and a carriage return, which editors drop. */
const CONTROL_CHARACTER = /[^\P{Cc}\t\n]/gu;

/** A segment as a translator gets it: with tags for placeholders and addresses, as a provider does. */
export function unitTextOf(segment: Segment): Protected {
  const unit = protect(segment.text);
  let lastId = Math.max(0, ...parseInline(unit.text).map((token) => (token.kind === "text" ? 0 : token.id)));
  const literals = new Map(unit.literals);
  const text = unit.text.replace(CONTROL_CHARACTER, (character) => {
    const tag = `<x${++lastId}/>`;
    literals.set(tag, character);
    return tag;
  });
  return { ...unit, text, literals };
}

/** Puts tags for the placeholders that a translation spells out. */
export function retag({ literals }: Protected, translation: string): string {
  // The longest first, since one address may begin with another.
  const longestFirst = [...literals].sort((a, b) => b[1].length - a[1].length);
  return longestFirst.reduce(
    (text, [tag, literal]) => (text.includes(tag) ? text : text.replace(literal, tag)),
    translation.trim(),
  );
}
