import { expect, test } from "vitest";
import { describeLanguage, isSameLanguage, listLanguages, resolveLanguage } from "./languages.js";

test.each([
  ["DE", "de"],
  ["deu", "de"],
  ["ger", "de"],
  ["jpn", "ja"],
  ["pt_br", "pt-BR"],
  ["zho-hans", "zh-Hans"],
  ["ZHO-HANT", "zh-Hant"],
  ["zh_tw", "zh-TW"],
  ["yue", "yue"],
  ["spanish", "es"],
  ["Traditional Chinese", "zh-Hant"],
  ["Chinese (Simplified)", "zh-Hans"],
  ["Brazilian Portuguese", "pt-BR"],
  ["norwegian bokmal", "nb"],
])("%s is %s", (typed, tag) => {
  expect(resolveLanguage(typed)).toBe(tag);
});

test("a typo or a country's code gets a suggestion", () => {
  expect(() => resolveLanguage("spansh")).toThrow('Did you mean "spanish"?');
  expect(() => resolveLanguage("jp")).toThrow('Did you mean "ja"?');
  expect(() => resolveLanguage("../de")).toThrow("Unknown language");
});

test("script and direction follow from the tag", () => {
  expect(describeLanguage("zh-TW").script).toBe("Hant");
  expect(["ar", "he", "fa", "ur", "hi"].map((tag) => describeLanguage(tag).direction)).toEqual([
    "rtl",
    "rtl",
    "rtl",
    "rtl",
    "ltr",
  ]);
  expect(isSameLanguage("en", "en-GB")).toBe(true);
  expect(isSameLanguage("zh", "zh-TW")).toBe(false);
});

test("every listed language resolves from its own name", () => {
  for (const { name, tag } of listLanguages()) expect(resolveLanguage(name)).toBe(tag);
});
