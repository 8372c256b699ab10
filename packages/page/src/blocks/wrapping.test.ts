import { describe, expect, test } from "vitest";
import { blocksOf, centred, column, line, textsOf } from "./testing/geometry.js";

const page = { left: -20, right: 260, top: -50, bottom: 400 };
/** In the order of drawing. A text that ends in "_" has a space drawn after it. */
const drawn = (lines) =>
  lines.map((each, order) =>
    each.text.endsWith("_")
      ? { ...each, order, text: each.text.slice(0, -1), right: each.right - 5, spaceFollows: true }
      : { ...each, order },
  );
const countsOf = (lines, more = {}) => blocksOf(lines, more).map((block) => block.lines.length);

describe("a file whose writer draws the spaces of its wraps", () => {
  const first = "The ferry leaves the island at seven for the";
  const second = "Norwegian mainland and is back before midnight.";

  test("ends a paragraph at a full line that has none", () => {
    const texts = ["Tickets are sold on board and at the harbour", second];
    expect(countsOf(drawn(column(0, 0, texts)), { page })).toEqual([2]);
    expect(countsOf(drawn(column(0, 0, texts)), { page, wrapSpaces: "ragged" })).toEqual([1, 1]);
  });

  test("but not at one that is stretched", () => {
    const lines = [
      line(0, 0, "Tickets are sold on board and at the harbour", { stretched: true }),
      line(0, 12, second),
    ];
    expect(countsOf(drawn(lines), { page, wrapSpaces: "ragged" })).toEqual([2]);
  });

  test("nor at a centred one, unless it draws those too", () => {
    const lines = drawn(centred(120, 0, ["Tickets are sold on board and at the harbour", second]));
    expect(countsOf(lines, { page, wrapSpaces: "ragged" })).toEqual([2]);
    expect(countsOf(lines, { page, wrapSpaces: "always" })).toEqual([1, 1]);
  });

  test("keeps a paragraph whole where large words make up most of a line", () => {
    const lines = [
      line(0, 0, `${first}_`, { closingSize: 16 }),
      line(0, 19, second, { size: 16, openingSize: 16 }),
    ];
    expect(countsOf(drawn(lines), { page, wrapSpaces: "ragged" })).toEqual([2]);
  });

  test("keeps text boxes whole whose paragraphs start level by chance", () => {
    const lines = drawn([
      ...column(0, 0, ["Cheap Return Tickets_", "Every Single Summer_", "Weekend"]),
      ...column(110, 0, ["Free Parking", "Luggage Lockers At_", "Both Harbours"]),
    ]);
    expect(textsOf(lines, { wrapSpaces: "always" })).toContain(
      "Cheap Return Tickets Every Single Summer Weekend",
    );
  });

  test("keeps the rows of a table apart when one ends in a stray space", () => {
    const lines = drawn([
      ...column(0, 0, ["Northern Harbour Shed_", "Customs Office"]),
      ...column(115, 0, ["Open", "Closed"]),
    ]);
    expect(countsOf(lines, { wrapSpaces: "always" })).toEqual([1, 1, 1, 1]);
  });
});

test("small letters join nothing where every paragraph opens with one", () => {
  const texts = [
    "insert a formula from the menu",
    "when finished try to resize the frame by hand",
    "it is blocked",
  ];
  expect(textsOf(column(0, 0, texts), { page: { ...page, right: 500 } })).toEqual(texts);
});

test("a sentence that was broken by hand is whole", () => {
  const texts = ["Processing of an application for", "information about the funds of an adult person."];
  expect(countsOf(column(0, 0, texts))).toEqual([2]);
});

test("lines that are set against the right margin have their room on the left", () => {
  const texts = ["Harbour Office of the Western Isles.", "Open on weekdays from nine until five."];
  const lines = texts.map((text, row) => line(480 - text.length * 5, row * 12, text));
  expect(textsOf(lines, { page: { ...page, left: 0, right: 500 } })).toEqual(texts);
});

test("narrow lines beside a picture that is not seen are full", () => {
  const texts = [
    "The ferry leaves the island at seven, and calls at two small",
    "harbours on its way along the coast, before it turns inland to",
    "follow the fjord as far as",
    "the old customs house near",
    "Bergen, where the train is",
    "already waiting for all of",
    "its passengers.",
  ];
  expect(countsOf(column(0, 0, texts), { estimated: true })).toEqual([7]);
});

test("a centred caption in capitals is one sentence, and a letterhead is several names", () => {
  const caption = ["THE TILED ROOFS", "AROUND OLD BERGEN", "HARBOUR WERE", "MENDED LAST", "YEAR."];
  expect(countsOf(centred(100, 0, caption, 17), { estimated: true })).toEqual([5]);
  const names = [
    "KINGDOM OF THE WESTERN ISLES",
    "MINISTRY FOR COASTAL SHIPPING",
    "GENERAL OFFICE NEAR THE PIER",
  ];
  expect(textsOf(centred(80, 0, names), { page: { ...page, left: 0, right: 160 } })).toEqual(names);
});

test("a measured weight that wavers does not cut a full line from the next", () => {
  const texts = [
    "The ferry leaves the island at seven and calls at",
    "two small harbours on its way along the coast past",
    "Bergen.",
  ];
  const lines = column(0, 0, texts).map((each, row) => ({
    ...each,
    look: { weight: row < 2 ? 1 : 1.5, color: [0, 0, 0] },
  }));
  expect(countsOf(lines, { estimated: true })).toEqual([3]);
});

test.each([
  [
    ["Office of the Harbour Master and", "Pilots of the Northern Coastline", "Quay Road 3", "4020 Linz"],
    [2, 1, 1],
  ],
  [
    [
      "Office of the Harbour Master and",
      "Pilots of the Northern Coastline",
      "12 Quay Road",
      "Salem, MA 01970",
    ],
    [2, 1, 1],
  ],
  [
    [
      "The ferry was first put in service at",
      "12 Quay Road, where it lay until June",
      "2024 and was then sold.",
    ],
    [3],
  ],
])("the lines of an address stay apart, though the name above fills its own: %j", (texts, counts) => {
  expect(countsOf(column(0, 0, texts))).toEqual(counts);
});

test("two centred lines of about one length had room on both sides, as their neighbours show", () => {
  const texts = [
    "Harbour master, ret.",
    "Department of Ferries and Quaysides",
    "Intercontinental Shipping Authority",
  ];
  const wide = { ...page, left: -100, right: 340 };
  expect(countsOf(centred(120, 0, texts), { page: wide })).toEqual([1, 1, 1]);
});

describe("what the words say of a line's end", () => {
  const measured = { page, estimated: true };

  test("a few words without a stop, under a full line that ends its sentence, are a heading", () => {
    const full = "The ferry leaves at seven and is back by midnight.";
    expect(countsOf(column(0, 0, [full, "Tickets and Fares"]), measured)).toEqual([1, 1]);
    expect(countsOf(column(0, 0, [full, "Tickets cost more."]), measured)).toEqual([2]);
  });

  test("a heading in capitals is not the start of the long line under it", () => {
    const texts = [
      "RULES FOR PASSENGERS WITH CARS AND BICYCLES",
      "Drivers stay with their cars until the ramp is up.",
    ];
    expect(countsOf(column(0, 0, texts, 16), measured)).toEqual([1, 1]);
  });

  test("a sentence that has begun in a line goes on with a capital", () => {
    const texts = ["Fares may change. See", "Annex Two for more."];
    expect(countsOf(column(0, 0, texts), measured)).toEqual([2]);
  });

  test("a noun of three letters ends a line, and a preposition does not", () => {
    expect(countsOf(column(0, 0, ["Lost your key", "Ask the crew"]), measured)).toEqual([1, 1]);
    expect(countsOf(column(0, 0, ["Boarding for", "Bergen today"]), measured)).toEqual([2]);
  });

  test("any sign that opens line after line is a bullet, and so is a number before an ideograph", () => {
    const signs = [
      "» Name: as it stands in your passport or your card.",
      "» Date of travel, and the hour at which you leave.",
    ];
    expect(countsOf(column(0, 0, signs), measured)).toEqual([1, 1]);
    const numbers = [
      "1.乗船券は出発の三十分前までに港の窓口で受け取り",
      "2.自転車は係員の案内に従って後部の甲板に置く",
    ];
    expect(countsOf(column(0, 0, numbers), measured)).toEqual([1, 1]);
  });
});

test("the centred lines under a name stay apart, also where one is full", () => {
  const texts = [
    "Harbour Master",
    "Deputy",
    "Department of Ferries and Coastal Lights",
    "Northern Islands Transport Authority",
  ];
  expect(countsOf(centred(120, 0, texts), { page, estimated: true }).slice(-2)).toEqual([1, 1]);
  expect(countsOf(centred(120, 0, texts.slice(2)), { page, estimated: true })).toEqual([2]);
});

test("prose goes on with a capital from a line that stops just short of its margin", () => {
  const texts = [
    "The crew has to check that the ferry's two",
    "GPS aerials work before it leaves the pier, and",
    "then writes down the position that each of them",
    "shows in the log.",
  ];
  expect(countsOf(column(0, 0, texts), { page })).toEqual([4]);
});
