// Markers that begin an item in Pandoc, kramdown or MkDocs, and are words to CommonMark. Each becomes a bullet of
// the same length, so that it stays at the start of its line and what is indented under it is no code.

const LABEL = String.raw`[a-zA-Z#]|[ivxIVX]{2,5}|@[\w-]{0,7}`;
const MARKED_LINE = new RegExp(
  String.raw`^([ \t>]*)(:|\|(?!.*\|)|Table:|(?:${LABEL})[.)]|\((?:${LABEL})\))(?=[ \t]+\S)`,
  "gm",
);
/** A capital with a stop and one space is somebody's initial. */
const INITIAL = /^[A-Z]\. \S/;
const FIRST_LABEL = /^\(?[aAiI#@](?![ivxIVX])/;
const BLANK_BEFORE = /(?:^|\n[ \t>\r]*\n|:\r?\n)$/;
/** In characters: how far an item may lie from the one before it. */
const ITEM_REACH = 2000;
const LONGEST_PADDED = 3;

/** To Pandoc alone, "Table:" is the mark of a caption. */
export function maskMarkers(source: string, isPandoc: boolean): string {
  /** By the shape of a list's labels, where its last item began. */
  const lastItems = new Map<string, number>();

  /** A line of a paragraph may happen to begin with "a)" or "e.", so a list must begin at its first label, and apart. */
  function isItem(prefix: string, label: string, at: number): boolean {
    if (INITIAL.test(source.slice(at + prefix.length, at + prefix.length + 4))) return false;
    const shape = prefix + label.replace(/[^().]+/, "a");
    const isApart = BLANK_BEFORE.test(source.slice(Math.max(at - 40, 0), at));
    const follows = at - (lastItems.get(shape) ?? -Infinity) < ITEM_REACH;
    if (!follows && !(isApart && FIRST_LABEL.test(label))) return false;
    lastItems.set(shape, at);
    return true;
  }

  return source.replace(MARKED_LINE, (whole, prefix: string, marker: string, at: number) => {
    const isMarker = marker === "Table:" ? isPandoc : marker.length === 1 || isItem(prefix, marker, at);
    return isMarker ? prefix + asBullet(marker) : whole;
  });
}

/** Only "-" and "1." may interrupt a paragraph, and more than four spaces after either would begin code. */
const asBullet = (marker: string) =>
  marker.length <= LONGEST_PADDED ? "-".padEnd(marker.length) : `${"1".repeat(marker.length - 1)}.`;
