import { expect, test } from "vitest";
import { endsInsideAddress, splitAtAddresses } from "./addresses.js";

test.each([
  ["See https://example.com/a_(b), then go.", "https://example.com/a_(b)"],
  ["(www.example.com/größe).", "www.example.com/größe"],
  ["Open https://example.com/{id}/edit—now", "https://example.com/{id}/edit"],
  ["詳細はhttps://example.com/aをご覧ください", "https://example.com/a"],
  ["[https://example.com]", "https://example.com"],
  ["Write to help@example.com.", "help@example.com"],
])("the address in %j is %s", (text, address) => {
  expect(splitAtAddresses(text)[1]).toBe(address);
});

test("a line ends inside an address only after a mark that no address ends a sentence with", () => {
  expect(
    ["at https://", "at www.example.com/", "at www.example.com.", "and/"].map(endsInsideAddress),
  ).toEqual([true, true, false, false]);
});
