import type { Box } from "@isoglot/model";
import { edgesOf } from "@isoglot/page/geometry";
import { expect, test } from "vitest";
import { arrangePassages } from "./arrange.js";
import { bareFrame, type Passage } from "./passage.js";

const boxAt = (left: number, top: number, width: number, height: number): Box => ({
  left,
  top,
  right: left + width,
  bottom: top + height,
});

/** Lines of 10 points, one for each width. */
function passageAt(left: number, top: number, ...widths: number[]): Passage {
  const lines = widths.map((width, row) => boxAt(left, top + row * 12, width, 10));
  const box = boxAt(left, top, Math.max(...widths), widths.length * 12 - 2);
  const frame = bareFrame({ angle: 0, box, baseline: top + 7.5, lines: lines.length, rightToLeft: false });
  return { page: 0, frame, pieces: [], text: "words", lines, size: 10, pinned: false };
}

function frameOf(passage: Passage, walls: Box[]) {
  const body = passageAt(50, 600, 500, 470, 490, 200);
  arrangePassages([passage, body], { page: boxAt(0, 0, 600, 800), walls, pictures: [], keptLines: [] });
  return passage.frame;
}

test("the label of a tick box in a cell stays beside it when the direction changes", () => {
  const cell = edgesOf(boxAt(100, 95, 200, 20));
  expect(frameOf(passageAt(105, 100, 20), cell).farEdge).toBe(295);
  const label = frameOf(passageAt(120, 100, 20), [...cell, ...edgesOf(boxAt(105, 99, 12, 12))]);
  expect(label).toMatchObject({ align: "left", farEdge: undefined });
});

test("a cell ends with its rules in a table that is open at the sides", () => {
  const rules = [boxAt(100, 95, 150, 0.5), boxAt(100, 115, 150, 0.5)];
  expect(frameOf(passageAt(105, 100, 40), rules).room.right).toBe(250);
  const drawnByCell = [...rules, boxAt(250, 95, 100, 0.5), boxAt(250, 115, 100, 0.5)];
  expect(frameOf(passageAt(105, 100, 40), drawnByCell).room.right).toBeGreaterThan(340);
});

test("a paragraph on a card keeps a margin", () => {
  expect(frameOf(passageAt(110, 100, 170, 140), edgesOf(boxAt(100, 90, 200, 50))).room.right).toBe(292);
});

test("a wide cell is not running text, which would shrink all of its style with it", () => {
  const cell = edgesOf(boxAt(100, 90, 400, 50));
  expect(frameOf({ ...passageAt(110, 100, 370, 140), kind: "cell" }, cell).running).toBe(false);
  expect(frameOf(passageAt(110, 100, 370, 140), cell).running).toBe(true);
});

test("paragraphs trade space in a column, but not across the rows of a table without rules", () => {
  const linked = (...others: Passage[]) => {
    const cells = [passageAt(250, 100, 250, 200), passageAt(250, 140, 250, 200)];
    const page = { page: boxAt(0, 0, 600, 800), walls: [], pictures: [], keptLines: [] };
    arrangePassages([...cells, ...others], page);
    return cells[0]?.frame.next !== undefined;
  };
  expect(linked()).toBe(true);
  expect(linked(passageAt(50, 100, 150, 150, 150, 150, 150, 150, 90))).toBe(true);
  expect(linked(passageAt(50, 146, 30))).toBe(false);
  expect(linked(passageAt(50, 100, 150, 90), passageAt(50, 140, 150, 90))).toBe(false);
  const byChance = [passageAt(50, 100, 150, 90), passageAt(50, 140, 150, 90), passageAt(250, 180, 250, 90)];
  expect(linked(...byChance)).toBe(true);
});

test("a column stops above a page number that stands beside it", () => {
  const column = passageAt(50, 100, 240, 240, 200);
  const beside = passageAt(300, 100, 240, 240, 200);
  const keptLines = [{ angle: 0, box: boxAt(293.5, 600, 5, 10) }];
  arrangePassages([column, beside], { page: boxAt(0, 0, 600, 800), walls: [], pictures: [], keptLines });
  expect(column.frame.room.bottom).toBe(595);
});
