import { expect, test } from "vitest";
import { openLanguageModel } from "./language-model.js";

const TEXTS = [
  "The committee will meet again on Thursday to discuss the budget.",
  "C'est l'été, et l'on n'a d'yeux que pour l'un d'entre eux.",
  "Die Straßenbahn fährt heute nur bis zum Hauptbahnhof.",
  "Сегодня в городе ожидается сильный дождь.",
  "会議は木曜日に延期されました。",
  "我们明天早上在图书馆门口见面。",
  "سيتم تأجيل الاجتماع إلى يوم الخميس.",
  "ሰላም ለዓለም ሁሉ ይሁን",
  "Gur pbzzvggrr jvyy zrrg ntnva ba Guhefqnl.",
];

test.each([
  ["extrasmall", () => import("eld/extrasmall")],
  ["medium", () => import("eld/medium")],
])("the indexed %s model scores texts exactly as eld's own does", async (name, own) => {
  const [indexed, { eld }] = await Promise.all([openLanguageModel(name), own()]);
  for (const text of TEXTS) {
    const scores = indexed.detect(text).getScores();
    expect(Object.keys(scores).length).toBeGreaterThan(0);
    expect(scores).toEqual(eld.detect(text).getScores());
  }
});
