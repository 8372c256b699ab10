import { describeLanguage } from "@isoglot/model";
import type { Protected } from "@isoglot/text";
import { hasRightToLeftLetter, startsWithAddress } from "@isoglot/text";

const ARABIC_MARKS: Record<string, string> = { ",": "،", ";": "؛", "?": "؟" };
const isolated = (text: string) => `\u2066${text}\u2069`;

/**
 * Left-to-right pieces that begin or end with a neutral character, which the bidirectional algorithm would
 * move to their other end (UAX #9, N2): C++, .NET, --force, /usr/bin, +1 555 0100.
 */
const FRAGILE =
  /(?<![\w+#./<-])(?:[A-Za-z]+(?:\+\+|#)|(?:--?|\.|~?\/)[A-Za-z][\w/-]*(?:\.\w+)*|\+\d+(?:[ -]\d+)+)(?![\w+#>])/g;

/** Gives a right-to-left answer its script's punctuation, and isolates what would be shown scrambled. */
export function fitRightToLeft(source: Protected, answer: string, to: string): [Protected, string] {
  const { direction, script } = describeLanguage(to);
  if (direction !== "rtl" || !hasRightToLeftLetter(answer) || answer === source.text) return [source, answer];
  const punctuated =
    script === "Arab"
      ? answer.replace(
          /(?<=\p{scx=Arabic}\p{M}*(?:<\/g\d+>)* ?)[,;?]/gu,
          (mark) => ARABIC_MARKS[mark] ?? mark,
        )
      : answer;
  if (/[\u2066-\u2069]/.test(answer)) return [source, punctuated];
  // Placeholders and markup are left alone: what a program puts in their place has a direction of its own.
  const literals = new Map(source.literals);
  for (const [tag, literal] of literals) {
    if (startsWithAddress(literal) && /\W$/.test(literal)) literals.set(tag, isolated(literal));
  }
  return [{ ...source, literals }, punctuated.replace(FRAGILE, isolated)];
}
