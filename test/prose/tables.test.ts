import { expect, test } from "vitest";
import { extract } from "../support/translate.js";
import { answering, shout, textsOf } from "./rewrite.js";

test.each([",", ";", "\t", "|"])("with %j as the separator, only prose cells change", async (separator) => {
  const table = (name, remark) =>
    [
      "id,name,price,state,remark",
      `chair,${name},9.50,NEW,"${remark}"`,
      "desk,=A1,12,OLD,https://a.org/b",
      "",
    ]
      .join("\r\n")
      .replaceAll(",", separator);
  expect(await shout("a.csv", table("Garden chair", 'Say ""hi""\nnow'))).toBe(
    table("GARDEN CHAIR", 'SAY ""HI""\nNOW'),
  );
});

test("commas in sentences and decimals do not hide a semicolon", async () => {
  expect(await textsOf("a.csv", "Tea, hot;1,50\nCake, fresh;2,25\n")).toEqual(["Tea, hot", "Cake, fresh"]);
});

test("a header is translated where it is written for people, below any title", async () => {
  expect(await shout("a.csv", "sep=;\nOur stock\nName;Unit price\nChair;9\n")).toBe(
    "sep=;\nOUR STOCK\nNAME;UNIT PRICE\nCHAIR;9\n",
  );
});

test("columns are chosen by name or number, and a wrong name is refused", async () => {
  const table = "Name,Colour,Remark\nChair,Red,Folds flat\n";
  expect(await textsOf("a.csv", table, { columns: ["remark", "1"] })).toEqual(["Chair", "Folds flat"]);
  await expect(extract("a.csv", table, { columns: ["Color"] })).rejects.toThrow(/no column "Color".*Colour/);
});

test("columns of other languages are kept", async () => {
  expect(await textsOf("a.csv", "key,en,es\nsave,Save it,Guardar\n")).toEqual(["Save it"]);
});

test.each(["=SUM(A1)", "+1 more", "-cmd|x", "@here"])(
  "the answer %s does not become a formula",
  async (answer) => {
    const { text, codes } = await answering("a.csv", "n,text\n1,Some words\n", answer);
    expect(text).toBe(`n,text\n1,'${answer}\n`);
    expect(codes).toContain("translation-adjusted");
  },
);

test("a quote that is left open is named by line and column", async () => {
  await expect(extract("a.csv", 'a,b\n1,"open\n2,"x"\n')).rejects.toThrow(/line 2, column 3/);
});

test.each([
  [
    "an empty cell, and no other",
    "id,en,nl,fr\na,Stay,,Reste\nb,Go,Ga,\n",
    "id,en,nl,fr\na,Stay,STAY,Reste\nb,Go,Ga,\n",
  ],
  [
    "a row that ends early",
    'key,English,French,Dutch\na,"Go, now"\nb,12\n',
    'key,English,French,Dutch\na,"Go, now",,"GO, NOW"\nb,12,,12\n',
  ],
  ["a column that is missing", "key,EN,FR\r\na,Stay,Reste\r\n", "key,EN,FR,NL\r\na,Stay,Reste,STAY\r\n"],
  ["a column for each text", "sku,name_en,name_nl\nA1,Chair,\n", "sku,name_en,name_nl\nA1,Chair,CHAIR\n"],
])("a table of languages has its target filled: %s", async (_, source, expected) => {
  expect(await shout("a.csv", source)).toBe(expected);
});

test("a sentence is translated under any header, and after any sign", async () => {
  expect(
    await shout("a.csv", "n,status code,more\n1,The door is open,+Fits most cars\n2,E_DOOR,-1.5\n"),
  ).toBe("n,status code,more\n1,THE DOOR IS OPEN,+FITS MOST CARS\n2,E_DOOR,-1.5\n");
});

test("an importer's header and fixed values stay, and are counted", async () => {
  const { text, report } = await answering("a.csv", "Slug,Name,Status\noak,Oak chair,Draft\n", "Stoel");
  expect(text).toBe("Slug,Name,Status\noak,Stoel,Draft\n");
  expect(report.warnings[0].message).toMatch(/^5 values.*--columns/);
});
