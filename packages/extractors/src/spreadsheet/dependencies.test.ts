import { expect, test, vi } from "vitest";
import { Dependencies } from "./dependencies.js";

const CELL = { sheet: 0, top: 1, left: 1, bottom: 1, right: 1 };

test("the texts of cells are added only once something depends on a cell", () => {
  const dependencies = new Dependencies(/\*/);
  const add = vi.fn(() => dependencies.addText(CELL, "North"));
  dependencies.addTextsOnNeed(add);
  expect(dependencies.textsOf([dependencies.literal("South")])).toEqual(["South"]);
  expect(add).not.toHaveBeenCalled();
  expect(dependencies.textsOf([dependencies.area(CELL)])).toEqual(["North"]);
  expect(dependencies.textsOf([dependencies.area({ ...CELL, bottom: 9 })])).toEqual(["North"]);
  expect(add).toHaveBeenCalledOnce();
});
