import { expect, test } from "vitest";
import { centred, column, frame, grid, line, textsOf } from "./testing/geometry.js";

const page = { left: -100, right: 500, top: -100, bottom: 400 };
const read = (lines, walls = []) => textsOf(lines, { page, walls, estimated: true });

test("boxes side by side hold a label each, and the same lines in a table's row may be rows", () => {
  const lines = [
    ...column(5, 12, ["Harbour", "Traffic", "Office"]),
    ...column(65, 12, ["Customs", "Border", "Police"]),
  ].map((each) => ({ ...each, opening: 40 }));
  const boxes = [...frame(0, 0, 52, 42), ...frame(60, 0, 112, 42)];
  expect(read(lines, boxes)).toEqual(["Harbour Traffic Office", "Customs Border Police"]);
  expect(read(lines, grid([0, 60, 120], [0, 42]))).toHaveLength(6);
});

test("a centred label with no shape around it is whole", () => {
  expect(read(centred(100, 0, ["Night Ferry", "Pier"]))).toEqual(["Night Ferry Pier"]);
  expect(read(centred(100, 0, ["Bookings", "Desk and", "Left Luggage"]))).toHaveLength(1);
});

test("centred lines stay apart where they may be a list or the rows of a table", () => {
  expect(read(centred(100, 0, ["Soup", "Sandwiches", "Tea"]))).toHaveLength(3);
  expect(read(centred(100, 0, ["Night Ferry", "Pier 4"]))).toHaveLength(2);
  const rows = [...centred(100, 0, ["Night Ferry", "Tug"]), ...centred(200, 0, ["North Pier", "Dock"])];
  expect(read(rows)).toHaveLength(4);
});

test("in a frame, wider spacing than between the other lines parts two notices", () => {
  const lines = [
    line(10, 15, "Keep off the ramp"),
    ...column(10, 32.5, ["Bicycles are stowed", "on the lower deck"], 13),
  ];
  expect(read(lines, frame(0, 0, 115, 55))).toEqual([
    "Keep off the ramp",
    "Bicycles are stowed on the lower deck",
  ]);
});
