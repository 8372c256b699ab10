// What begins with "<!" or "<?": XML 1.0 §2.5 to §2.8.
import { malformed, NAME, SPACE, type XmlSource } from "./characters.js";
import type { XmlText } from "./nodes.js";

const quoted = (value: string) => `${SPACE}*=${SPACE}*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  String.raw`^\ufeff?<\?xml${SPACE}+version${quoted(String.raw`1\.(\d+)`)}(?:${SPACE}+encoding${quoted(String.raw`[A-Za-z][\w.-]*`)})?(?:${SPACE}+standalone${quoted("(?:yes|no)")})?${SPACE}*\?>`,
);
const TARGET = new RegExp(String.raw`<\?(${NAME})(?:${SPACE}+|(?=\?>))`, "y");
/** Everything in a DOCTYPE that hides a ">", or is one. */
const DOCTYPE_MARK = /["'[\]>]|<!--|<\?/g;
const CLOSERS: Record<string, string> = { '"': '"', "'": "'", "<!--": "-->", "<?": "?>" };

/** §2.11. */
export const joinLineEnds = (text: string) => (text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text);

/** Reads the byte-order mark and the declaration, where there are any, and gives what follows them. */
export function openSource(text: string): { source: XmlSource; start: number } {
  const match = DECLARATION.exec(text);
  const source = { text, hasDoctype: false, allowsControls: (match?.[1] ?? match?.[2] ?? "0") !== "0" };
  return { source, start: match?.[0].length ?? Number(text.startsWith("\ufeff")) };
}

function endOf(source: XmlSource, closer: string, from: number, what: string): number {
  const found = source.text.indexOf(closer, from);
  if (found < 0) throw malformed(source, from, `${what} is never closed`);
  return found + closer.length;
}

/** Gives the end of the DOCTYPE. Its declarations are passed over unread. */
export function skipDoctype(source: XmlSource, start: number): number {
  let inSubset = false;
  DOCTYPE_MARK.lastIndex = start;
  for (let mark = DOCTYPE_MARK.exec(source.text); mark; mark = DOCTYPE_MARK.exec(source.text)) {
    const closer = CLOSERS[mark[0]];
    if (closer) DOCTYPE_MARK.lastIndex = endOf(source, closer, DOCTYPE_MARK.lastIndex, "the DOCTYPE");
    else if (mark[0] !== ">") inSubset = mark[0] === "[";
    else if (!inSubset) return DOCTYPE_MARK.lastIndex;
  }
  throw malformed(source, start, "the DOCTYPE is never closed");
}

/** A comment, a CDATA section or a processing instruction. */
export function readOtherMarkup(source: XmlSource, start: number): XmlText {
  const { text } = source;
  const until = (kind: XmlText["kind"], from: number, closer: string, what: string) => {
    const end = endOf(source, closer, from, what);
    return { kind, text: joinLineEnds(text.slice(from, end - closer.length)), start, end };
  };
  if (text.startsWith("<![CDATA[", start)) return until("cdata", start + 9, "]]>", "a CDATA section");
  if (text.startsWith("<!--", start)) {
    const comment = until("comment", start + 4, "-->", "a comment");
    const dashes = text.indexOf("--", start + 4);
    if (dashes < comment.end - 3) throw malformed(source, dashes, "a comment may not hold --");
    return comment;
  }
  TARGET.lastIndex = start;
  const target = TARGET.exec(text)?.[1];
  if (!target)
    throw malformed(source, start, `${text.slice(start, start + 2)} begins nothing that XML knows`);
  if (target.toLowerCase() === "xml")
    throw malformed(source, start, "the XML declaration is misspelt, or is not at the very start");
  return until("instruction", TARGET.lastIndex, "?>", "a processing instruction");
}
