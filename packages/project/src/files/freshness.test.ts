import { mergeSettings } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import { expect, test } from "vitest";
import { digestSettings, isFresh } from "./freshness.js";

const digestWith = (settings) => digestSettings(mergeSettings(settings)).settings;

test("the choice of OCR makes outputs stale, and the place of its models does not", () => {
  expect(digestWith({ ocr: { engine: "neural" } })).not.toBe(digestWith({}));
  expect(digestWith({ ocr: { model_folder: "/models" } })).toBe(digestWith({}));
});

test("a default that has changed makes no output stale, and choosing another value does", () => {
  const isKept = (recorded, settings) =>
    isFresh(
      { source: "a", to: "de", state: "done", settings: recorded },
      "a",
      { path: import.meta.filename, to: "de" },
      digestSettings(mergeSettings(settings)),
    );
  const underFormerDefaults = sha256("[]").slice(0, 16);
  const choices = [{}, { heading_anchors: "html" }, { heading_anchors: "none" }];
  expect(choices.map((settings) => isKept(underFormerDefaults, settings))).toEqual([true, true, false]);
  expect(choices.map((settings) => isKept(digestWith({}), settings))).toEqual([true, false, false]);
});
