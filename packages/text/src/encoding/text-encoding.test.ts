import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeText, encodeAs, XML_DECLARATION } from "./text-encoding.js";

test.each([
  ["windows-1252", "Café"],
  ["windows-1252", "It’s “fine” – really…"],
  ["windows-1252", "Größe,Maß\nÄpfel,süß"],
  ["windows-1252", "¿Qué año es? São João, à côté"],
  ["shift_jis", "名前,住所\n山田,京都"],
  ["shift_jis", "こんにちは"],
  ["shift_jis", "Press the button. ボタンを押してください。"],
  ["euc-jp", "ボタンを押してください。"],
  ["gbk", "你好，世界"],
  ["gbk", "name,city\n张三,北京"],
  ["big5", "這是一個繁體中文的句子。"],
  ["euc-kr", "안녕하세요. 이것은 한국어 문장입니다."],
  ["euc-kr", "의자,책상 램프"],
  ["windows-1251", "Привет, как дела? Это простой текст."],
  ["windows-1250", "Příliš žluťoučký kůň je na louce a nechce se mu domů, protože je to pro něj daleko."],
])("a short text in %s is read rightly, and the guess is reported: %s", (name, text) => {
  const decoded = decodeText(iconv.encode(text, name));
  expect(decoded.text).toBe(text);
  expect(decoded.warnings.map(({ code }) => code)).toEqual(["encoding-guessed"]);
});

test("the source language tells code pages apart", () => {
  expect(decodeText(iconv.encode("ağaç", "windows-1254"), { from: "tr" }).text).toBe("ağaç");
});

test.each(["utf-8", "utf-16le", "utf-16be"])("%s comes back as it was, with or without its mark", (name) => {
  for (const addBOM of [true, false]) {
    const bytes = iconv.encode("Grüße aus Köln\r\n", name, { addBOM });
    const { text, encoding } = decodeText(bytes);
    expect(text).toBe("Grüße aus Köln\r\n");
    expect(Buffer.from(encodeAs(text, encoding))).toEqual(bytes);
  }
});

test("a stray byte in UTF-8 is named by line and column", () => {
  const bytes = Buffer.concat([Buffer.from("déjà vu, été\nab"), Buffer.from([0xe9])]);
  expect(() => decodeText(bytes)).toThrow(/line 2, column 3/);
});

test("a file that declares Latin-1 is not given characters that only Windows-1252 has", () => {
  const bytes = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', "latin1");
  const { encoding } = decodeText(bytes, { declaration: XML_DECLARATION });
  expect(encodeAs("l’été", encoding)).toBeUndefined();
});
