// Changes the rows of spaces in a paragraph, which can run over several runs or spans.
import type { Range } from "@isoglot/model";
import { parseXml, type XmlElement } from "@isoglot/platform/xml";
import type { GapChange } from "./paragraph-change.js";

/** What lies in a paragraph without being part of its lines. */
const APART = /^(?:pPr|rPr|drawing|pict|object|AlternateContent|del|moveFrom|instrText|note|annotation)$/;
/** What a reader sees besides text. */
const SIGNS = /^(?:tab|br|cr|line-break|sym|checkBox|oMath)$/;

/** So many spaces of a gap can lie in one text node with the words beside it, where OpenDocument's measure misses them. */
const UNMEASURED = 2;

/** Spaces that are written in one place. */
interface Stretch extends Range {
  spaces: number;
  print(spaces: number): string;
}

const literal = (spaces: number) => " ".repeat(spaces);
const counted = (spaces: number) => (spaces > 0 ? `<text:s text:c="${spaces}"/>` : "");

/** Each row of spaces, as the stretches that make it. */
function gapsIn(markup: string): Stretch[][] {
  const gaps: Stretch[][] = [[]];
  const root = parseXml(markup);
  const isOdf = root.name.startsWith("text:");
  function visit(element: XmlElement): void {
    const { name, local, attributes, start, end } = element;
    if (APART.test(local) || name.startsWith("draw:")) return;
    if (SIGNS.test(local)) gaps.push([]);
    if (name === "text:s")
      gaps.at(-1)?.push({ start, end, spaces: Number(attributes["text:c"]) || 1, print: counted });
    for (const child of element.children) {
      if (child.kind === "element") visit(child);
      else if (child.kind === "text" && (isOdf || local === "t")) {
        for (const { 0: text, index } of markup.slice(child.start, child.end).matchAll(/ +|[^ ]+/g)) {
          const range = { start: child.start + index, end: child.start + index + text.length };
          // OpenDocument shows any number of typed spaces as one.
          if (text.startsWith(" "))
            gaps
              .at(-1)
              ?.push({ ...range, spaces: isOdf ? 1 : text.length, print: isOdf ? counted : literal });
          else gaps.push([]);
        }
      }
    }
  }
  visit(root);
  return gaps;
}

/** `changes` are in the order of the text, and each is for the next gap of its length. */
export function resizeGaps(markup: string, changes: readonly GapChange[] | undefined): string {
  if (!changes) return markup;
  const edits: (Range & { text: string })[] = [];
  let next = 0;
  for (const stretches of gapsIn(markup)) {
    const change = changes[next];
    const length = stretches.reduce((count, { spaces }) => count + spaces, 0);
    if (!change || length < change.spaces || length > change.spaces + UNMEASURED) continue;
    next++;
    let more = change.wanted - change.spaces;
    for (const { start, end, spaces, print } of stretches.toSorted((a, b) => b.spaces - a.spaces)) {
      if (more === 0) break;
      const own = Math.max(0, spaces + more);
      more -= own - spaces;
      edits.push({ start, end, text: print(own) });
    }
  }
  return edits
    .sort((a, b) => b.start - a.start)
    .reduce((written, { start, end, text }) => written.slice(0, start) + text + written.slice(end), markup);
}
