import { expect, test } from "vitest";
import { detectDocumentLanguage, detectLanguage, likeliestOf } from "./detect-language.js";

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

test.each(["Hello world.", "hello", "Save", "El gato duerme.", "Lorem ipsum dolor sit amet", "12345"])(
  "%j is too little to go by",
  async (text) => {
    expect(await detectDocumentLanguage([text])).toBeUndefined();
    expect((await detectLanguage(text))?.confidence ?? 0).toBeLessThan(0.5);
  },
);

test("labels that say little one by one are judged together", async () => {
  expect(await detectDocumentLanguage(["Save", "Cancel", "Open file", "Settings", "Delete", "Help"])).toBe(
    "en",
  );
});

test("among an engine's few languages, English is the guess unless another clearly leads", async () => {
  expect(await likeliestOf(["de", "en", "es"], ["Hello world"])).toBe("en");
  expect(await likeliestOf(["de", "en", "es"], ["Hola mundo"])).toBe("es");
});
