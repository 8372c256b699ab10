import { expect, test } from "vitest";
import { wallsOf } from "./walls.js";

test("a curve is no wall where it is clipped away", () => {
  const box = { left: 0, top: 0, right: 100, bottom: 100 };
  const parts = [
    { left: 10, top: 10, right: 20, bottom: 500 },
    { left: 20, top: 500, right: 30, bottom: 900 },
  ];
  expect(wallsOf([{ kind: "stroke", box, parts }])).toEqual([{ left: 10, top: 10, right: 20, bottom: 103 }]);
});
