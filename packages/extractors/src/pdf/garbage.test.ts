import { expect, test } from "vitest";
import { isGarbage } from "./garbage.js";

const TEXTS = {
  Russian:
    "Паром уходит с острова в семь часов утра и по пути заходит в две небольшие гавани, где его уже ждут пассажиры ночного поезда.",
  Greek:
    "Το πλοίο φεύγει από το νησί στις επτά το πρωί και σταματά σε δύο μικρά λιμάνια, όπου περιμένουν οι επιβάτες του τρένου.",
  Arabic:
    "تغادر العبارة الجزيرة في الساعة السابعة صباحا وتتوقف في ميناءين صغيرين على طول الساحل حيث ينتظر ركاب القطار الليلي.",
  Hebrew:
    "המעבורת יוצאת מהאי בשעה שבע בבוקר ועוצרת בשני נמלים קטנים לאורך החוף, שם מחכים לה הנוסעים של רכבת הלילה.",
  Hindi:
    "नौका हर सुबह सात बजे द्वीप से निकलती है और रास्ते में दो छोटे बंदरगाहों पर रुकती है, जहाँ रात की रेलगाड़ी के यात्री उसका इंतज़ार करते हैं।",
  Thai: "เรือข้ามฟากออกจากเกาะเวลาเจ็ดโมงเช้า และแวะที่ท่าเรือเล็กสองแห่งตามชายฝั่ง ซึ่งมีผู้โดยสารจากรถไฟเที่ยวกลางคืนรออยู่",
  Chinese:
    "渡轮每天早晨七点离开小岛，沿着海岸停靠两个小港口，夜班火车会在终点等候全部旅客，然后再向南方的首都出发。",
  Korean:
    "여객선은 매일 아침 일곱 시에 섬을 떠나 해안을 따라 작은 항구 두 곳에 들르며 야간 열차는 종점에서 모든 승객을 기다린다.",
};
const judge = (text) => isGarbage({ all: text.repeat(2).replaceAll(" ", ""), prose: `${text} ${text}` });
const shifted = (text, by) =>
  text.replace(/\p{L}/gu, (letter) => String.fromCodePoint(letter.codePointAt(0) + by));

test.each(Object.entries(TEXTS))("%s is text, and with its codes shifted it is garbage", (_, text) => {
  expect(judge(text)).toBe(false);
  expect(judge(shifted(text, 7))).toBe(true);
});

test("Vietnamese and a table of figures are text", () => {
  expect(
    judge(
      "Chuyến phà rời đảo lúc bảy giờ sáng và ghé hai bến cảng nhỏ dọc bờ biển, nơi hành khách đang đợi.",
    ),
  ).toBe(false);
  expect(judge("Sales ($) +12% (3%) +7% (14%) Costs ($) +2% (8%) +9% (1%)*")).toBe(false);
});

test("glyphs that are numbered in the order of their use are garbage", () => {
  const text = "the ferry leaves the island at seven and calls at two small harbours";
  const order = [...new Set(text)];
  expect(judge([...text].map((letter) => String.fromCharCode(33 + order.indexOf(letter))).join(""))).toBe(
    true,
  );
});

test("Hindi in which one consonant is given as a vowel sign is garbage", () => {
  expect(judge(TEXTS.Hindi.replaceAll("र", "ा"))).toBe(true);
});
