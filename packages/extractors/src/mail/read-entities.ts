// Where the headers and parts of a mail lie (RFC 5322, RFC 2046). postal-mime decodes them, but gives no offsets.
import { IsoglotError, type MailHeader, type Range } from "@isoglot/model";

const MOST_LEVELS = 32;
const HEADER = /([!-9;-~]+)[ \t]*:[^\r\n]*(?:(?:\r\n|\r|\n)[ \t][^\r\n]*)*/y;
const LINE_END = /\r\n|\r|\n|$/y;

export interface Header extends MailHeader {
  /** Unfolded, and still encoded. */
  value: string;
}

/** A mail or one of its parts. */
export interface Entity extends Range {
  headers: Header[];
  headersEnd: number;
  bodyStart: number;
  /** In lower case. */
  type: string;
  children: Entity[];
}

export const headerOf = ({ headers }: Pick<Entity, "headers">, wanted: string) =>
  headers.find(({ name }) => name === wanted);

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

function readHeaders(text: string, start: number): Pick<Entity, "headers" | "headersEnd" | "bodyStart"> {
  const headers: Header[] = [];
  let at = start;
  for (let match = matchAt(HEADER, text, at); match; match = matchAt(HEADER, text, at)) {
    const [whole, name = ""] = match;
    const value = whole
      .slice(whole.indexOf(":") + 1)
      .replace(/[\r\n]/g, "")
      .trim();
    headers.push({ name: name.toLowerCase(), value, start: at, end: at + whole.length });
    at += whole.length + (matchAt(LINE_END, text, at + whole.length)?.[0].length ?? 0);
  }
  return { headers, headersEnd: at, bodyStart: at + (matchAt(LINE_END, text, at)?.[0].length ?? 0) };
}

/** §5.1.1: the line end before a boundary belongs to the boundary. */
function partRanges(text: string, body: Range, boundary: string): Range[] {
  const escaped = boundary.replace(/[^\w]/g, "\\$&");
  const delimiter = new RegExp(
    String.raw`(?:^|\r\n|\r|\n)--${escaped}(--)?[ \t]*(?:(?=(\r\n|\r|\n))|$)`,
    "g",
  );
  const ranges: Range[] = [];
  let start: number | undefined;
  for (const match of text.slice(body.start, body.end).matchAll(delimiter)) {
    const end = body.start + match.index;
    if (start !== undefined) ranges.push({ start: Math.min(start, end), end });
    if (match[1]) return ranges;
    start = end + match[0].length + (match[2]?.length ?? 0);
  }
  if (start === undefined)
    throw new IsoglotError(
      "corrupt-file",
      "The mail says that it has parts, but their boundary is not in it.",
    );
  throw new IsoglotError("corrupt-file", "The mail is cut short: its last part is never closed.");
}

function readEntity(text: string, { start, end }: Range, level: number, usualType: string): Entity {
  if (level > MOST_LEVELS)
    throw new IsoglotError(
      "limit-exceeded",
      `The mail's parts are nested deeper than the limit of ${MOST_LEVELS}.`,
    );
  const head = readHeaders(text.slice(0, end), start);
  const stated = headerOf(head, "content-type")?.value ?? "";
  const type = /^[\w.+-]+\/[\w.+-]+/.exec(stated)?.[0].toLowerCase() ?? usualType;
  const [, quoted, bare] = /;\s*boundary\s*=\s*(?:"([^"]+)"|([^\s;]+))/i.exec(stated) ?? [];
  const ranges = type.startsWith("multipart/")
    ? partRanges(text, { start: head.bodyStart, end }, quoted ?? bare ?? "\0")
    : [];
  const inner = type === "multipart/digest" ? "message/rfc822" : "text/plain";
  return {
    ...head,
    start,
    end,
    type,
    children: ranges.map((range) => readEntity(text, range, level + 1, inner)),
  };
}

/** `text` has a character for each byte. */
export function readMail(text: string): Entity {
  // A byte-order mark, empty lines, or the line that begins a mail in an mbox.
  const start = /^(?:\xef\xbb\xbf)?[\r\n]*(?:From [^\r\n]*\r?\n)?/.exec(text)?.[0].length ?? 0;
  const mail = readEntity(text, { start, end: text.length }, 0, "text/plain");
  if (mail.headers.some(({ name }) => /^(from|to|subject|date|content-type)$/.test(name))) return mail;
  throw new IsoglotError(
    "wrong-format",
    "This is not a mail: it does not begin with headers such as From or Subject.",
  );
}
