import { readAttributes } from "./attributes.js";
import { malformed, NAME, SPACE, type XmlSource } from "./characters.js";
import { XmlElement } from "./nodes.js";

type Names = Pick<XmlElement, "name" | "local">;

const TAG_NAME = new RegExp(NAME, "y");
const TAG_END = new RegExp(`${SPACE}*/?>`, "y");
/** The rest of a tag as programs write it, with no attribute twice. Looking for repeats is quadratic, hence the bounds. */
const PLAIN_REST = /(?: ([A-Za-z_][\w:.-]*)="[^"<&]*"(?!(?: [\w:.-]+="[^"<]*"){0,60}? \1=)){0,60} ?\/?>/y;

const knownNames = new Map<string, Names>();
const MOST_KNOWN_NAMES = 5000;

/** V8 keeps one copy of each property name, and so compares two of them at once. */
const interned = (name: string) => Object.keys({ [name]: 0 })[0] ?? name;

function namesOf(name: string): Names {
  let names = knownNames.get(name);
  if (!names) {
    names = { name: interned(name), local: interned(name.slice(name.indexOf(":") + 1)) };
    if (knownNames.size >= MOST_KNOWN_NAMES) knownNames.clear();
    knownNames.set(names.name, names);
  }
  return names;
}

/** Checks any tag's attributes the long way, and gives the tag's end. */
function skipAttributes(source: XmlSource, start: number, name: string): number {
  const position = readAttributes(source, start, Object.create(null));
  TAG_END.lastIndex = position;
  if (TAG_END.test(source.text)) return TAG_END.lastIndex;
  const isCut = !source.text.includes(">", position);
  const cause = isCut ? "is cut short" : 'has an attribute that is not written name="value"';
  throw malformed(source, position, `<${name}> ${cause}`);
}

/** The element that opens at `start`, as yet without content. */
export function readStartTag(source: XmlSource, start: number, parent: XmlElement): XmlElement {
  const { text } = source;
  TAG_NAME.lastIndex = start + 1;
  if (!TAG_NAME.test(text)) throw malformed(source, start, "a bare < must be written &lt;");
  const nameEnd = TAG_NAME.lastIndex;
  const names = namesOf(text.slice(start + 1, nameEnd));
  PLAIN_REST.lastIndex = nameEnd;
  let end = nameEnd + 1;
  if (text[nameEnd] !== ">")
    end = PLAIN_REST.test(text) ? PLAIN_REST.lastIndex : skipAttributes(source, nameEnd, names.name);
  return new XmlElement(source, names.name, names.local, start, end, parent);
}
