import { endsInsideAddress } from "./addresses.js";
import { IDEOGRAPHIC } from "./scripts.js";

const UNSPACED_SCRIPT = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const SUSPENDING = /^(and|or|und|oder|bzw|en|of|och|og|ja)\b/;

/** What stands between two lines once they are one: a space, nothing, or less a hyphen. */
export function jointOf(
  before: string,
  after: string,
  compounds: ReadonlySet<string> = new Set(),
): "space" | "none" | "mend" {
  const [last, first] = [before.at(-1) ?? "", after.charAt(0)];
  if (endsInsideAddress(before.slice(-200))) return "none";
  const stem = /([\p{L}-]*\p{L})-$/u.exec(before.slice(-60))?.[1];
  if (stem) {
    const ending = /^\p{Ll}\p{L}*/u.exec(after)?.[0];
    if (SUSPENDING.test(after)) return "space";
    const compound =
      !ending ||
      stem.includes("-") ||
      /\p{Lu}$/u.test(stem.slice(1)) ||
      compounds.has(`${stem}-${ending}`.toLowerCase());
    return compound ? "none" : "mend";
  }
  if (/\S[-–—/]$/.test(before.slice(-2))) return "none";
  const unspaced =
    IDEOGRAPHIC.test(last) ||
    IDEOGRAPHIC.test(first) ||
    (UNSPACED_SCRIPT.test(last) && UNSPACED_SCRIPT.test(first));
  return unspaced ? "none" : "space";
}

/** The words that a page writes with a hyphen in the middle of a line, in lower case. */
export function compoundsIn(texts: readonly string[]): Set<string> {
  return new Set(texts.flatMap((text) => text.toLowerCase().match(/\p{L}+-\p{L}+/gu) ?? []));
}

/** Makes one text of several lines, mending the words that their ends cut. */
export function joinLines(texts: readonly string[], compounds?: ReadonlySet<string>): string {
  return texts.reduce((joined, text) => {
    const joint = jointOf(joined, text, compounds);
    return `${joint === "mend" ? joined.slice(0, -1) : joined}${joint === "space" ? " " : ""}${text}`;
  });
}
