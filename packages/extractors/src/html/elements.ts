const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

export const VOID_ELEMENTS = names("area base br col embed hr img input link meta param source track wbr");

/** Elements that do not end a sentence. Custom elements count as well, where they stand among words. */
export const INLINE_ELEMENTS = names(
  "a abbr acronym b bdi bdo big br button cite code data del dfn em font i img input ins kbd label mark " +
    "math meter nobr output picture progress q rb rp rt rtc ruby s samp select small source span strike strong " +
    "sub sup svg time tspan tt u var wbr",
);

/** Elements whose content is not language. A ruby reading belongs to the source's words. */
export const CODE_ELEMENTS = names(
  "code kbd math pre rp rt rtc samp script style textarea tt var xmp listing",
);

/** Inline elements that hold texts of their own. */
export const ISLAND_ELEMENTS = names("picture select svg");

export const STANDALONE_ELEMENTS = names("a button label");

/** Inline elements that are a word of their sentence even when they hold no text. */
export const SPOKEN_ELEMENTS = names("code kbd samp tt var math input select");

/** The open elements that a start tag ends (HTML §13.1.2.4). Any block also ends a paragraph. */
export const ENDED_BY: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  ["li", names("li")],
  ["dt", names("dt dd")],
  ["dd", names("dt dd")],
  ["td", names("td th")],
  ["th", names("td th")],
  ["tr", names("td th tr")],
  ["tbody", names("td th tr thead tbody")],
  ["option", names("option")],
  ["optgroup", names("option optgroup")],
  ["rb", names("rb rt rp rtc")],
  ["rt", names("rb rt rp")],
  ["rp", names("rb rt rp")],
  ["rtc", names("rb rt rp rtc")],
  ["body", names("head")],
]);
