/** Single tokens that programs read. */
const MACHINE_TOKENS = [
  /^[a-z][a-z\d+.-]*:[^\s:]/i, // A URL, a URN, a prefixed name.
  /^[#.@$%/\\~-]+[a-z]/i, // A colour, selector, variable, flag or path.
  /[_\\=@|]|\w\.\w|::/, // An identifier, address, file name or host.
  /^[a-z]+[A-Z]|^[A-Z][a-z]+[A-Z][a-z]/, // camelCase and PascalCase.
  /^[a-z\d-]+\/[\w/*+-]*$|\/.*\//, // A path or a media type.
  /^(?=.*\d)[\w:+,/#-]+$/, // A code, a date or a measure.
  /^[a-z]{2,3}-(?:[A-Z]{2}|[A-Z][a-z]{3})(?:-[A-Z]{2})?(?:,|$)/, // A locale code.
  /^[a-z]+(?:-[a-z]+){2,}$/, // A slug.
  /^[\w-]+(?:,[\w-]+)+$/, // A list of keys.
  /^\w+\(.*\);?$/, // A call.
  /^(?:true|false|null|nil|undefined|NaN|TRUE|FALSE|NULL|[A-Za-z])$/,
];

/** Texts with spaces that are still not language. */
const MACHINE_PHRASES = [
  /^(?:SELECT\s.+\sFROM|INSERT INTO|UPDATE\s\S+\sSET|DELETE FROM|(?:CREATE|ALTER|DROP) (?:TABLE|INDEX|VIEW))\s/s,
  /^(?:select\s(?:\*|\w+,).*\sfrom|insert into \w+ ?\(|update \w+ set \w+ ?=)/s,
  /^[[{\s]+"[^"]*"\s*:.*[\]}]$/s, // JSON.
  /^(?:[a-z-]+ ?:[^;:]+;\s*)+(?:[a-z-]+ ?:[^;:]+)?$/, // CSS declarations.
  /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun), \d\d? [A-Z][a-z]{2} \d{4} \d\d:\d\d/, // RFC 822 dates.
  /^(?:[yY]{2,4}|M{1,4}|[dD]{1,4}|[hH]{1,2}|mm|ss|E{3,4}|a)(?:[\s,.:/-]+(?:[yY]{2,4}|M{1,4}|[dD]{1,4}|[hH]{1,2}|mm|ss|a))+$/,
  /^(?:npm|npx|pnpm|yarn|git|pip|sudo|docker|curl) (?:-|(?:install|run|add|clone|commit|build|i)\b)/,
  /^(?:[A-Za-z]:\\|\.{0,2}\/\w+\/|~\/).*[\\/.]\w+$/, // A path with spaces.
  /^[Mm][\d\s,.-]{3,}[A-Za-z][\d\s,.A-Za-z-]*[\dzZ]$/, // An SVG path.
  /\) ?=> ?\S|\bfunction ?\w*\(.*\) ?\{|[\w)] (?:===|!==|&&|\|\|) [\w("'!]/,
];

/** Scripts written without spaces, in which one token can be a whole sentence. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Khmer}\p{sc=Lao}\p{sc=Myanmar}]/u;
/** Two letters or more that are no part of an identifier, address or measure. */
const PLAIN_WORD = /(?<![\p{L}\p{M}\d_@#$=\\-]|\w\.)\p{L}[\p{L}\p{M}'’-]+(?![\p{L}\p{M}\d_@=]|[.:]\w|:\/)/u;

/** Whether a value is for people, rather than an identifier, path, address, date or code. A plain word counts. */
export function isProse(value: string): boolean {
  const text = value.trim();
  if (!/\p{L}/u.test(text)) return false;
  if (UNSPACED.test(text)) return !/^(?:\w+:\/\/|\.{0,2}\/)\S*$|^\S+\.[a-z]{2,4}$/.test(text);
  if (!/\s/.test(text)) return !MACHINE_TOKENS.some((pattern) => pattern.test(text));
  return PLAIN_WORD.test(text) && !MACHINE_PHRASES.some((pattern) => pattern.test(text));
}
