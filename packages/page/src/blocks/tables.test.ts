import { expect, test } from "vitest";
import { findTables } from "./tables.js";
import { blocksOf, centred, grid, line, textsOf } from "./testing/geometry.js";

const cells = (rows, pitch = 20) =>
  rows.flatMap((row, y) => row.flatMap((text, x) => (text ? line(4 + x * 100, 14 + y * pitch, text) : [])));

/** Each cell that is no header, as "text: column, row". */
function describeCells(lines, walls = []) {
  return findTables(blocksOf(lines, { walls })).flatMap((places) =>
    places
      .filter(({ isHeader, namesRow }) => !isHeader && !namesRow)
      .map(({ block, column, row }) => {
        const header = places.find((other) => other.isHeader && other.column === column);
        const name = places.find((other) => other.namesRow && other.row === row);
        return `${block.lines[0].text}: ${header?.block.lines[0].text ?? "-"}, ${name?.block.lines[0].text ?? "-"}`;
      }),
  );
}

const ROOMS = [
  ["Room", "Door", "Light"],
  ["Kitchen", "Open", "Off"],
  ["Cellar", "", "On"],
];

test.each([
  ["ruled", grid([0, 100, 200, 300], [0, 20, 40, 60])],
  ["unruled", []],
])("a cell of a %s table has its header and its row's name", (_, walls) => {
  expect(describeCells(cells(ROOMS), walls)).toEqual([
    "Open: Door, Kitchen",
    "Off: Light, Kitchen",
    "On: Light, Cellar",
  ]);
});

test("fields and their values have no header", () => {
  const lines = cells([
    ["Name", "Anna"],
    ["Town", "Bergen"],
  ]);
  expect(describeCells(lines, grid([0, 100, 200], [0, 20, 40]))).toEqual([
    "Anna: -, Name",
    "Bergen: -, Town",
  ]);
});

test("nor has the rest of a table from the page before", () => {
  const lines = cells([
    ["Nausea", "Common", "Rare"],
    ["Rash", "Rare", "Common"],
  ]);
  expect(describeCells(lines, grid([0, 100, 200, 300], [0, 20, 40]))).toContain("Rare: -, Rash");
});

test("rows that were typed into one cell stay apart, each with its own name", () => {
  const lines = [
    ...cells([["Dish", "Side", "Served"]]),
    ...centred(50, 34, ["Roast lamb", "Grilled trout"]),
    ...centred(150, 34, ["Mint sauce", "Lemon"]),
    ...centred(250, 34, ["Hot", "Cold"]),
  ];
  const walls = grid([0, 100, 200, 300], [0, 20, 52]);
  expect(textsOf(lines, { walls })).toHaveLength(9);
  expect(describeCells(lines, walls)).toEqual([
    "Mint sauce: Side, Roast lamb",
    "Hot: Served, Roast lamb",
    "Lemon: Side, Grilled trout",
    "Cold: Served, Grilled trout",
  ]);
});

test("of two lists side by side, each goes by its own bullets", () => {
  const item = (left, row, text) => line(left, 12 * row, text, { startsItem: true });
  const lines = [
    item(0, 0, "Tickets are collected from"),
    line(0, 12, "Harbour House"),
    item(0, 2, "Dogs travel free"),
    ...["Cafe on board", "Cabins for two", "Sun deck"].map((text, row) => item(200, row, text)),
  ];
  expect(textsOf(lines)).toContain("Tickets are collected from Harbour House");
});
