import { SHEET_SCOPE } from "@isoglot/model";
import { expect, test } from "vitest";
import { settleKeys } from "./settle-keys.js";

function settle(text) {
  const translations = Object.freeze({ 1: { text, origin: "provider" } });
  const key = { segments: ["1"], scopes: [SHEET_SCOPE], forbidden: "/" };
  const layout = { kind: "package", parts: {}, keys: [{ keys: [key], taken: {}, lists: [] }] };
  const { texts } = settleKeys({ layout, segments: [{ id: "1", text: "Orders" }], translations });
  return { given: translations, settled: texts.translations };
}

test("translations that are all usable are not copied", () => {
  const { given, settled } = settle("Aufträge");
  expect(settled).toBe(given);
});

test("a key that is mended or given up leaves the caller's translations as they were", () => {
  expect(settle("Ein/Aus").settled[1].text).toBe("Ein Aus");
  expect(settle("/").settled).toEqual({});
});
