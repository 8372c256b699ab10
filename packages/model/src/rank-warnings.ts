// What a person should look at first. The terminal and the web page both show warnings this way.
import { SLIGHT_SHRINKING } from "./fit.js";
import { groupBy } from "./group-by.js";
import { isLoss, type Warning, type WarningCode } from "./warnings.js";

/** What a reader suffers, the worst first. Text left untranslated comes before all, and other codes after. */
const HARMS: readonly WarningCode[] = [
  // The reader is misled.
  "numbers-changed",
  "wrong-language",
  // Something cannot be read.
  "text-overflow",
  "glyph-missing",
  "speech-late",
  // Something may be wrong, or is still in the source language.
  "unchanged",
  "odd-length",
  "low-confidence",
  "glossary-miss",
  "text-skipped",
  "text-kept",
  "lines-apart",
  "translation-adjusted",
  // It only looks or sounds worse.
  "formatting-lost",
  "text-shrunk",
  "speech-fast",
];

/** So many places are named. A longer list is read by nobody. */
const MOST_PLACES = 8;

const NUMBERED = /^(.*\b(?:slide|page|paragraph|line|row|cue|region|footnote|endnote|comment)) (\d+)$/;

/** Whether a reader would not notice what the warning tells of. */
export function isSlight({ code, scale }: Warning): boolean {
  return code === "text-shrunk" && scale !== undefined && scale >= SLIGHT_SHRINKING;
}

function rankOf(warning: Warning): number {
  if (isLoss(warning)) return -1;
  if (isSlight(warning)) return HARMS.length + 1;
  return HARMS.includes(warning.code) ? HARMS.indexOf(warning.code) : HARMS.length;
}

/** The worst first; of one kind, the smallest text first; and otherwise in the order given. */
export function rankWarnings<W extends Warning>(warnings: readonly W[]): W[] {
  return warnings.toSorted((a, b) => rankOf(a) - rankOf(b) || (a.scale ?? 1) - (b.scale ?? 1));
}

/** What a person turns to: "slide 6" for anything on that slide, and "paragraph 3" for one in the body. */
function mainPlace(place: string): string {
  return place.replace(/(^|› )body, /, "$1").replace(/((?:^|› )(?:slide|page) \d+)(?:,| ›).*/, "$1");
}

/** The places of a warning that has several, such as "slides 2, 5; notes and 3 more". */
function eachPlace(place: string): string[] {
  const [, file = "", list = ""] = /^(.* › )?(.*?)(?: and \d+ more)?$/s.exec(place) ?? [];
  const parts = list.split("; ");
  const several = parts.map((part) => /^(.*\b(?:slide|page|paragraph))s (\d+(?:, \d+)+)$/.exec(part));
  // The name of a sheet or a key may hold a semicolon too.
  if (!several.some(Boolean) && !parts.every((part) => NUMBERED.test(part))) return [place];
  return parts.flatMap((part, index) => {
    const [, kind, numbers] = several[index] ?? [];
    return numbers ? numbers.split(", ").map((number) => `${file}${kind} ${number}`) : file + part;
  });
}

/** Each place where a reader would notice something, once, the worst first. */
export function placesToCheck(warnings: readonly Warning[]): string[] {
  const noticed = rankWarnings(warnings).filter((warning) => rankOf(warning) < HARMS.length);
  return [...new Set(noticed.flatMap(({ place }) => (place ? eachPlace(place).map(mainPlace) : [])))];
}

const listed = (items: string[]) =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join("");

/** One line, such as "Check slides 6 and 14.", or nothing where no place needs a look. */
export function describePlacesToCheck(warnings: readonly Warning[]): string | undefined {
  const places = placesToCheck(warnings);
  if (places.length === 0) return undefined;
  const kinds = groupBy(places.slice(0, MOST_PLACES), (place) => NUMBERED.exec(place)?.[1] ?? place);
  const named = [...kinds].map(([kind, members]) => {
    if (members.length === 1) return members.join("");
    const numbers = members.map((place) => Number(NUMBERED.exec(place)?.[2])).sort((a, b) => a - b);
    return `${kind}s ${listed(numbers.map(String))}`;
  });
  const rest = places.length - MOST_PLACES;
  const list = named.some((name) => /, | and /.test(name)) ? named.join("; ") : listed(named);
  return `Check ${list}${rest > 0 ? ` first, and then ${rest} more` : ""}.`;
}
