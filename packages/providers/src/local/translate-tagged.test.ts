import { findTagFault } from "@isoglot/model";
import fc from "fast-check";
import { expect, test } from "vitest";
import { translateTagged } from "./translate-tagged.js";

async function run(text, answer, unread = /$^/) {
  const asked = [];
  const translate = async (sentences) => {
    asked.push(...sentences);
    return new Map(sentences.flatMap((sentence) => (answer(sentence) ? [[sentence, answer(sentence)]] : [])));
  };
  const engine = { translate, canRead: (character) => !unread.test(character), sentenceGap: " " };
  const [translation] = await translateTagged([text], engine);
  return { translation, asked };
}
const lookUp = (phrases) => (sentence) => phrases[sentence];
const upper = (sentence) => sentence.toUpperCase();

test("a sentence goes whole, and its spans and placeholders follow their words", async () => {
  const answer = lookUp({
    "Press the red button for X1.": "Für X1 den roten Knopf drücken.",
    "red button": "roter Knopf",
  });
  const { translation } = await run("Press the <g1>red button</g1> for <x2/>.", answer);
  expect(translation).toBe("Für <x2/> den <g1>roten Knopf</g1> drücken.");
});

test("brackets find a span whose words mean something else alone", async () => {
  const phrases = { "I sit on the bank.": "Ich sitze am Ufer.", bank: "Geldhaus" };
  const text = "I sit on the <g1>bank</g1>.";
  expect((await run(text, lookUp(phrases))).translation).toBe("Ich sitze am Ufer.");
  const answer = lookUp({ ...phrases, "I sit on the [bank].": "Ich sitze an dem [Ufer]." });
  expect((await run(text, answer)).translation).toBe("Ich sitze am <g1>Ufer</g1>.");
});

test("where the model drops a placeholder, the words around it are translated apart", async () => {
  const { translation } = await run("Send <x1/> to me.", (sentence) => upper(sentence).replace("X1", ""));
  expect(translation).toBe("SEND <x1/> TO ME.");
});

test("line breaks, footnote marks and what the model cannot read never reach it", async () => {
  const { translation, asked } = await run("One.<x1/> Two 😀 for Łódź\nthree", upper, /[😀Ł]/u);
  expect(asked).toEqual(["One.", "Two X1 for X2", "three"]);
  expect(translation).toBe("ONE.<x1/> TWO 😀 FOR Łódź\nTHREE");
});

test("sentences with no space between them get one", async () => {
  const answer = lookUp({ "雨です。": "It rains.", "寒いです。": "It is cold." });
  expect((await run("雨です。寒いです。", answer)).translation).toBe("It rains. It is cold.");
});

test("a sentence too long for a model is cut at its clauses", async () => {
  const text = `${"and so on it went for a while, ".repeat(40)}to the end.`;
  const { translation, asked } = await run(text, upper);
  expect(translation).toBe(upper(text));
  expect(asked.filter((part) => part.length > 400 || !/[,.]$/.test(part))).toEqual([]);
});

test("a text with one failed sentence is not passed off as translated", async () => {
  expect((await run("Good. Bad.", lookUp({ "Good.": "Gut." }))).translation).toBeUndefined();
});

test("a model that changes nothing loses no character and no placeholder", async () => {
  const piece = fc.constantFrom(
    "word",
    "Name",
    " ",
    " ",
    ". ",
    ", ",
    "\n",
    "  ",
    "X1",
    "7",
    "😀",
    "é",
    "(",
    "-",
    "<x/>",
  );
  const property = fc.asyncProperty(fc.array(piece, { maxLength: 14 }), async (pieces) => {
    const text = pieces.map((part, index) => part.replace("<x", `<x${index + 1}`)).join("");
    const { translation } = await run(text, (sentence) => sentence, /😀/u);
    expect(findTagFault(text, translation)).toBeUndefined();
    expect(translation).toBe(text);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
