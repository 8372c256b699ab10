import { describe, expect, test } from "vitest";
import { findCompounds } from "./hyphens.js";
import { blocksOf, column, frame, line, rule, textsOf } from "./testing/geometry.js";

const PROSE = [
  "The ferry leaves the island at seven and calls at",
  "two small harbours on its way along the coast to",
  "Bergen, where the night train waits for all of its",
  "passengers.",
];
const WHOLE = PROSE.join(" ");

describe("leading", () => {
  test.each([12, 18, 24, 30])(
    "a paragraph with lines %i apart is whole, and a wider gap ends it",
    (pitch) => {
      const lines = [...column(0, 0, PROSE, pitch), ...column(0, pitch * 4 + 6, PROSE, pitch)];
      expect(textsOf(lines)).toEqual([WHOLE, WHOLE]);
    },
  );

  test("full lines that the page spaces wider than its paragraphs are apart", () => {
    const notes = [
      "Tickets are sold on board and at the harbour office",
      "Bicycles travel free of charge outside the summer",
    ];
    expect(textsOf([...column(0, 0, PROSE), ...column(0, 90, notes, 19)])).toEqual([WHOLE, ...notes]);
  });

  test("a running head does not join the half sentence under it", () => {
    const head = "Timetables of the coastal ferries and their harbours";
    expect(textsOf([line(0, 0, head), ...column(0, 26, PROSE.slice(1))])[0]).toBe(head);
  });

  test("Chinese prose at wide leading is parted only by its indents", () => {
    const rows = [
      "渡轮每天早晨七点离开小岛，沿着海岸停靠",
      "两个小港口。",
      "夜班火车会在终点等候全部旅客，然后再向",
      "南方的首都出发。",
    ];
    const lines = rows.map((text, row) => line(row % 2 ? 0 : 20, row * 28, text));
    expect(blocksOf(lines).map((block) => block.lines.length)).toEqual([2, 2]);
  });

  test("sizes and baselines that waver, as from OCR, cut nothing", () => {
    const lines = PROSE.map((text, row) =>
      line(row % 2, row * 12 + [0, 1.2, -0.8, 0.9][row], text, { size: [10, 11.5, 9.4, 8.2][row] }),
    );
    expect(textsOf(lines, { estimated: true })).toEqual([WHOLE]);
  });
});

describe("tables", () => {
  const places = [
    "Upper Valley Sorting Station",
    "Lower Harbour Customs Shed",
    "Old Town Parcel Counter Two",
  ];

  test("a line with a row neighbour of its own is its own row", () => {
    const lines = [
      ...column(0, 0, ["Monday", "Tuesday", "Friday"]),
      ...column(60, 0, places),
      line(230, 0, "Open"),
    ];
    expect(textsOf(lines)).toEqual(expect.arrayContaining(places));
  });

  test("a cell that wraps is whole, and the next row starts with its neighbour", () => {
    const cells = [
      PROSE[0],
      "two small harbours on its way along the west coast",
      "Dogs must be kept on a lead on the deck and in the",
      "lounge",
    ];
    const lines = [line(0, 0, "Route"), line(0, 24, "Pets"), ...column(60, 0, cells)];
    expect(textsOf(lines)).toEqual(
      expect.arrayContaining([cells.slice(0, 2).join(" "), cells.slice(2).join(" ")]),
    );
  });

  test("rows in small letters are told apart by their figures", () => {
    const names = [
      "finely chopped flat parsley leaves",
      "freshly ground black peppercorns",
      "thinly sliced young spring onions",
    ];
    expect(textsOf([...column(0, 0, names), ...column(200, 0, ["20", "5", "150"])])).toEqual(
      expect.arrayContaining(names),
    );
  });

  test("figures at the foot of their entries end the rows", () => {
    const rows = [
      "Depreciation of boats, piers and other long-lived",
      "assets",
      "Interest paid on all loans from the harbour board",
      "Net gain on the sale of shares in the Western Isles",
      "Company",
    ];
    const figures = [12, 24, 48].map((y) => line(300, y, "120"));
    expect(textsOf([...column(0, 0, rows), ...figures])).toEqual(
      expect.arrayContaining([rows[2], rows.slice(3).join(" ")]),
    );
  });

  test("a table wholly in small letters keeps its rows", () => {
    const values = [
      "dark blue with thin white stripes",
      "organic cotton and a little linen",
      "wash cold and dry it in the shade",
    ];
    expect(
      blocksOf([...column(0, 0, ["colour", "material", "care"]), ...column(50, 0, values)]),
    ).toHaveLength(6);
  });

  test("so does one with rules only between its columns", () => {
    const lines = [
      ...column(2, 12, ["Monday", "Sunday", "Friday"]),
      ...column(42, 12, ["Butter", "Cheese", "Apples"]),
    ];
    expect(blocksOf(lines, { walls: [...frame(0, 0, 40, 42), ...frame(40, 0, 80, 42)] })).toHaveLength(6);
  });

  test("a header is apart from its figures where the rule under it was not seen", () => {
    const lines = [
      ["Harbour", "Bergen"],
      ["Sailing", "14"],
      ["Tonnage", "920"],
    ].flatMap((texts, at) => column(2 + at * 40, 12, texts));
    expect(
      blocksOf(lines, { walls: [0, 40, 80].flatMap((left) => frame(left, 0, left + 40, 30)) }),
    ).toHaveLength(6);
  });

  test("line numbers in the margin make no rows", () => {
    expect(textsOf([...column(0, 0, ["1", "2", "3", "4"]), ...column(30, 0, PROSE)])).toContain(WHOLE);
  });

  test("two columns whose paragraphs start level are no table", () => {
    const lines = [...column(0, 0, PROSE), ...column(280, 0, [...PROSE.slice(0, 1), "ports.", ...PROSE])];
    expect(textsOf(lines)).toContain(WHOLE);
  });

  test("nothing joins across a rule, even a dashed one", () => {
    const walls = Array.from({ length: 25 }, (_, dash) => rule(dash * 10, dash * 10 + 9, 15.5));
    expect(blocksOf(column(0, 0, PROSE), { walls }).map(({ lines }) => lines.length)).toEqual([2, 2]);
  });

  test("a header that was broken by hand is one cell", () => {
    const lines = [line(40, 12, "Date"), line(25, 24, "Of Payment"), line(125, 12, "Sum")];
    const [first] = blocksOf(lines, { walls: [...frame(0, 0, 100, 30), ...frame(100, 0, 200, 30)] });
    expect(first).toMatchObject({ kind: "cell", lines: [{ text: "Date" }, { text: "Of Payment" }] });
  });
});

describe("lists", () => {
  const items = [
    "Bring the signed form to the office in person",
    "Pay the fee at the counter on the first floor",
  ];

  test.each([
    ["* ", "* "],
    ["1. ", "2. "],
    ["AB = ", "CD = "],
  ])("lines that open with %s and %s are apart", (...markers) => {
    expect(
      blocksOf(
        column(
          0,
          0,
          items.map((item, row) => markers[row] + item),
        ),
      ),
    ).toHaveLength(2);
  });

  test("so are lines that each have a tick box", () => {
    const walls = [0, 12].flatMap((y) => frame(5, y - 7, 13, y + 1));
    const lines = column(20, 0, [items[0], items[1].toLowerCase()]);
    expect(blocksOf(lines, { walls })).toHaveLength(2);
    expect(blocksOf(lines)).toHaveLength(1);
  });

  test("a dash that a wrap brings to the start of a line opens no item", () => {
    expect(
      blocksOf(column(0, 0, PROSE.with(1, "– if the sea is calm – two harbours on its way to"))),
    ).toHaveLength(1);
  });
});

describe("structure tags", () => {
  const tagged = (lines, ids) => lines.map((each, row) => ({ ...each, tag: { id: ids[row] } }));

  test("part two paragraphs that the page does not", () => {
    const lines = column(0, 0, [
      ...PROSE.slice(0, 2),
      "Bergen, where the night train waits for all of us.",
      ...PROSE,
    ]);
    expect(blocksOf(lines)).toHaveLength(1);
    expect(blocksOf(tagged(lines, [1, 1, 1, 2, 2, 2, 2]))).toHaveLength(2);
  });

  test("are ignored where they were given line by line", () => {
    expect(textsOf(tagged(column(0, 0, PROSE), [1, 2, 3, 4]))).toEqual([WHOLE]);
  });
});

test("where a page draws the spaces at which it wraps, they settle what the words do not", () => {
  const spaced = (lines, count) =>
    lines.map((each, row) => ({ ...each, order: each.baseline, spaceFollows: row < count }));
  const prose = spaced(column(0, 0, PROSE), 3);
  const names = column(0, 90, ["Northern Coastal Ferry Company", "Harbour Services Division"]);
  expect(blocksOf([...prose, ...spaced(names, 1)])).toHaveLength(2);
  expect(blocksOf([...prose, ...names]).map(({ doubt }) => doubt)).toEqual([undefined, undefined, undefined]);
});

describe("columns", () => {
  const first = [
    "The ferry was late. It had waited",
    "for the fog to lift and then had",
    "to call at every harbour before",
  ];

  test("a sentence goes on in the next column with a capital", () => {
    const second = ["Bergen, where the night train had", "already left without passengers."];
    expect(blocksOf([...column(0, 0, first), ...column(200, 0, second)]).map(({ runsOn }) => runsOn)).toEqual(
      [undefined, true],
    );
  });

  test("cards side by side, which end without stops, do not", () => {
    const second = ["Tickets are cheap when you buy", "them a month before you travel"];
    expect(blocksOf([...column(0, 0, first), ...column(200, 0, second)]).some(({ runsOn }) => runsOn)).toBe(
      false,
    );
  });
});

test("a doubtful join is left apart and told, until there is an answer", () => {
  const lines = column(0, 0, ["Northern Coastal Ferry Company", "Harbour Services Division"]);
  expect(blocksOf(lines).map(({ doubt }) => doubt)).toEqual([
    undefined,
    { before: lines[0].text, after: lines[1].text },
  ]);
  expect(blocksOf(lines, { answers: () => true })).toHaveLength(1);
  expect(blocksOf(lines, { answers: () => false }).map(({ doubt }) => doubt)).toEqual([undefined, undefined]);
});

test.each([
  [["in the worst-", "case plan"], true],
  [["a rule-", "based plan"], true],
  [["the deck-", "chair on the deck is a chair"], true],
  [["the deck-", "chair on the deck is a chair, or deckchair"], false],
  [["it con-", "tinues"], false],
  [["a high-", "er price"], false],
])("whether %j has a hyphen of its own: %s", (lines, keeps) => {
  expect(findCompounds(lines).size > 0).toBe(keeps);
});

test("an item with no quantity does not join the one above it", () => {
  const items = ["12 green apples", "3 ripe melons", "2 limes", "salt, sugar", "5 bags of flour"];
  expect(textsOf([...column(0, 0, items), ...column(0, 90, PROSE)])).toEqual([...items, WHOLE]);
});
