import { expect, test } from "vitest";
import { isFormula, isLogo, withKept } from "./keep-pixels.js";

const region = (text, more = {}) => ({
  text,
  confidence: 95,
  angle: 0,
  size: 20,
  box: { left: 40, top: 10, right: 98, bottom: 40 },
  ...more,
});
const picture = (isInk) => ({
  width: 100,
  height: 50,
  data: Uint8Array.from({ length: 4 * 100 * 50 }, (_, at) => (isInk((at >> 2) % 100) ? 0 : 255)),
});

test.each([
  ["E = mc2", true],
  ["sin x + cos y ≤ 2", true],
  ["α = 2πr", true],
  ["Total = 12", false],
  ["Цена = 5", false],
  ["合計 = 5", false],
  ["Room 4 B", false],
])("whether %s is a formula: %s", (text, expected) => {
  expect(isFormula(text)).toBe(expected);
});

test("a name is a logo beside an emblem, and a sentence never is", () => {
  const [plain, withEmblem] = [picture(() => false), picture((x) => x > 8 && x < 24)];
  expect(isLogo([region("Blue River")], withEmblem)).toBe(true);
  expect(isLogo([region("Blue River")], plain)).toBe(false);
  expect(isLogo([region("Mind the step")], withEmblem)).toBe(false);
  expect(isLogo([region("Stop!")], withEmblem)).toBe(false);
});

test("no sentence runs on into a doubtful reading, or out of one", () => {
  const parts = [
    region("It goes"),
    region("on anb", { confidence: 50, runsOn: true }),
    region("on", { runsOn: true }),
  ];
  expect(withKept(parts, false).map(({ kept, runsOn }) => [kept, runsOn])).toEqual([
    [undefined, undefined],
    ["doubtful", undefined],
    [undefined, undefined],
  ]);
});
