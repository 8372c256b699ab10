import { expect, test } from "vitest";
import { settleFits } from "./fitting.js";

const fit = (box, scale, more) => ({ box, segments: [box], place: "slide 1", scale, fits: true, ...more });

test("a group takes its least scale, and is reported once", () => {
  const { fits, warnings } = settleFits([
    fit("a", 1, { group: "g" }),
    fit("b", 0.8, { group: "g" }),
    fit("c", 0.9, { group: "g" }),
    fit("d", 1),
  ]);
  expect(fits.map(({ scale }) => scale)).toEqual([0.8, 0.8, 0.8, 1]);
  expect(warnings).toEqual([
    {
      code: "text-shrunk",
      message: "The text was shrunk to 80% of its size to fit.",
      place: "slide 1",
      segment: "b",
      scale: 0.8,
    },
  ]);
});

test("text that does not fit names what it meets", () => {
  const { warnings } = settleFits([fit("a", 0.7, { fits: false, name: '"Title"', runsInto: "a picture" })]);
  expect(warnings).toMatchObject([
    { code: "text-overflow", message: 'The text of "Title" runs into a picture, even at 70% of its size.' },
  ]);
});
