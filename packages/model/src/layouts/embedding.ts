// Text files whose inner documents lie in ranges of their own text.
import type { ContainerLayout } from "./inner.js";
import type { Range, TextEncoding } from "./splice.js";

/** The `source` of a Markdown cell. `id` is that of its inner document. */
export interface NotebookCell extends Range {
  id: string;
  /** Where it is a list of lines: what stands before the first, between two, and after the last. */
  list?: [open: string, between: string, close: string];
}

export interface NotebookLayout extends ContainerLayout {
  encoding: TextEncoding;
  cells: NotebookCell[];
}

/** A header, from its name to the end of its last line, without the line end. */
export interface MailHeader extends Range {
  name: string;
}

/** A part of a mail. The range is its body's, and `id` that of its inner document. */
export interface MailPart extends Range {
  id: string;
  /** A body is written in UTF-8, and a file in base64. A mail inside a mail is not encoded. */
  kind: "body" | "file" | "mail";
  type: string;
  /** Where its headers end, before the empty line. */
  headersEnd: number;
  /** The headers that describe the old bytes. */
  outdated: MailHeader[];
}

/** Offsets are in bytes. */
export interface MailLayout extends ContainerLayout {
  subject?: Range & { segment: string; prefix: string };
  parts: MailPart[];
  /** The values of `Content-Language`. */
  languages: Range[];
  isSigned: boolean;
  statesMime: boolean;
}

/** Inner documents that an extractor makes of text begin with this, so that no other encoding is taken for theirs. */
export const UTF8_MARK = "\ufeff";
