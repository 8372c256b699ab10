// These are sources of patterns, with no capturing group, that work with and without the `u` flag.

/** An address goes on until a space, a quote, a dash, markup, or a script that is written without spaces. */
const CHARACTER = String.raw`[^\s<>"\x60|^(){}\[\]«»\u0e00-\u0eff\u2010-\u206f\u2e80-\u9fff\uac00-\ud7af\uff00-\uffef]`;
const BRACKETED = String.raw`\(${CHARACTER}*\)|\[${CHARACTER}*\]|\{{1,2}${CHARACTER}*\}{1,2}`;
const URL_START = String.raw`(?:[a-z][a-z\d+]{1,15}://|www\.|mailto:)`;

/** A sentence's closing punctuation is not part of it. */
export const WEB_ADDRESS = String.raw`\b${URL_START}(?:${CHARACTER}|${BRACKETED})+(?<![.,;:!?'*~&\\،؟-])`;

export const MAIL_ADDRESS = String.raw`(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+`;

const FILE_EXTENSION =
  "md|mdx|txt|html?|css|[cm]?[jt]sx?|json|ya?ml|toml|xml|csv|vue|py|rb|sh|png|jpe?g|gif|svg|pdf|zip|exe|docx?|xlsx?";
const PATH = String.raw`(?<![^\s("'\[])(?:(?:\.{1,2}|~)/|/(?=[\w.-]+/)|[A-Z]:\\)[\w./\\@-]*[\w/]`;
const FILE_NAME = String.raw`(?<![\w./@-])(?![A-Z][a-z]+\.js\b)[\w./@-]{1,200}\.(?:${FILE_EXTENSION})\b`;

/** Addresses, paths and file names in running text. */
export const ADDRESS = [WEB_ADDRESS, MAIL_ADDRESS, PATH, FILE_NAME].join("|");

export const ADDRESSES = new RegExp(ADDRESS, "g");

const LINK = new RegExp(`(${WEB_ADDRESS}|${MAIL_ADDRESS})`, "i");
const LINK_START = new RegExp(String.raw`^(?:${URL_START}|[\w.+-]+@)`, "i");
const WHOLE_ADDRESS = new RegExp(
  String.raw`^(?:(?:${URL_START}|[a-z]:\\|\\\\)\S*|[^\s@]+@[^\s@]+\.\w+)$`,
  "i",
);
const OPEN_END = new RegExp(String.raw`${URL_START}(?:\S*[/\-_=?&:%])?(?<!\.)$`);

/** A text in pieces, of which those at odd places are web or mail addresses. */
export const splitAtAddresses = (text: string): string[] => text.split(LINK);

export const hasAddress = (text: string): boolean => /[@/]|www/i.test(text) && LINK.test(text);

export const startsWithAddress = (text: string): boolean => LINK_START.test(text);

/** Whether a word is a web or mail address, or a Windows path. */
export const isAddress = (word: string): boolean => WHOLE_ADDRESS.test(word);

/** Whether a line ends where only the break of a long address would put its end. */
export const endsInsideAddress = (line: string): boolean => OPEN_END.test(line);
