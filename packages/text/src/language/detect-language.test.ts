import { expect, test } from "vitest";
import { detectDocumentLanguage, detectLanguage, guessAmong } from "./detect-language.js";

test.each([
  ["Bonjour le monde", "fr"],
  ["Wo ist der Bahnhof?", "de"],
  ["Thank you very much", "en"],
  ["这个软件没有问题", "zh-Hans"],
  ["這個軟體沒有問題", "zh-Hant"],
  ["これは日本語の文です", "ja"],
])("%j is %s", async (text, language) => {
  expect(await detectDocumentLanguage([text])).toBe(language);
});

test.each([
  "Hello world.",
  "Happy birthday",
  "hello",
  "Save",
  "El gato duerme.",
  "Lorem ipsum dolor sit amet",
  "12345",
])("%j is too little to go by", async (text) => {
  expect(await detectDocumentLanguage([text])).toBeUndefined();
  expect((await detectLanguage(text))?.confidence ?? 0).toBeLessThan(0.5);
});

test("labels that say little one by one are judged together", async () => {
  expect(await detectDocumentLanguage(["Save", "Cancel", "Open file", "Settings", "Delete", "Help"])).toBe(
    "en",
  );
});

test.each([
  [["de", "en", "es"], "Hello world", undefined, "en", false],
  [["de", "en", "es"], "Hola mundo", undefined, "es", true],
  [["en"], "Happy birthday", undefined, "en", true],
  [["en"], "Hello", undefined, "en", true],
  [["en"], "Доброе утро", undefined, "en", false],
  [["en"], "Guten Morgen", undefined, "en", false],
  [["en", "es", "pt"], "Mesa para dos", undefined, "pt", false],
  [["en", "es", "pt"], "Mesa para dos", "es", "es", false],
  [["en", "es", "pt"], "Good night", "es", "en", true],
])("among %j, %j after %s is %s (clear: %s)", async (languages, text, last, language, isClear) => {
  expect(await guessAmong(languages, [text], last)).toMatchObject({ language, isClear });
});

const ENGLISH =
  "The ferry leaves the harbour at seven, and passengers with bicycles should be on the quay a quarter of an hour before that time.";
const GERMAN =
  "Die Fähre verlässt den Hafen um sieben, und Fahrgäste mit Fahrrädern sollten eine Viertelstunde vorher am Anleger bereitstehen.";

test.each([
  ["en", [ENGLISH, ENGLISH, ENGLISH, GERMAN]],
  ["de", [ENGLISH, ENGLISH, ENGLISH, GERMAN, GERMAN, GERMAN, GERMAN]],
  ["de", ["Der Roman The Road ist in diesem Verlag erschienen und war ein Erfolg."]],
])("a mixed document is in %s where most of it is", async (language, texts) => {
  expect(await detectDocumentLanguage(texts)).toBe(language);
});
