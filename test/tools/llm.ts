// A loopback LLM that answers the tools' questions by their input.
import { afterAll, beforeAll } from "vitest";
import { startLlmServer } from "../support/llm-server.mjs";

const FIXES = { "He go": "He goes", 私わ: "私は", "very very": "very", teh: "the" };

const inBrackets = (labels) =>
  Object.fromEntries(Object.entries(labels).map(([key, text]) => [key, `«${text}»`]));

function answerTo({ term, text, styles, labels, items, categories }) {
  const about = labels && { language: "en", labels: inBrackets(labels) };
  const examples = [{ translation: "Una frase.", source: "A sentence." }];
  if (term) {
    const entry = {
      translation: "猫",
      reading: "neko",
      partOfSpeech: "noun",
      alternatives: [{ text: "ネコ", reading: "neko" }],
      inflections: [{ form: "plural", text: "猫たち" }],
      usage: "An everyday word.",
      examples,
    };
    return { ...about, entries: term === "xqzt" ? [] : [entry] };
  }
  if (styles) {
    const styled = ({ id, name }) => ({
      id,
      translation: `hola ${name}`,
      reading: "",
      reason: `As ${name}.`,
      examples,
    });
    return { ...about, items: styles.map(styled).reverse() };
  }
  if (text) {
    const fixes = Object.entries(FIXES).filter(([wrong]) => text.includes(wrong));
    const corrected = fixes.reduce((all, [wrong, right]) => all.replaceAll(wrong, right), text);
    return { ...about, corrected, reasons: fixes.map(([wrong]) => `"${wrong}" is wrong.`) };
  }
  if (categories) {
    const label = ({ id, text }) => ({
      id,
      category: /cat/.test(text) ? "Pets" : "Other",
      keywords: [text.split(" ")[0]],
    });
    return { items: items.map(label) };
  }
  const score = ({ id, translation }) => {
    const given = /Hund/.test(translation) ? 2 : /etwa/.test(translation) ? 3 : 5;
    return { id, score: given, reason: given < 5 ? "The sense differs." : "" };
  };
  return items && { items: items.map(score) };
}

export const respond = ({ task }) => (task && !task.segments ? { json: answerTo(task) } : undefined);

/** The server is in the result from the first test on. */
export function useLlm(options = {}) {
  const llm = {};
  beforeAll(async () => {
    Object.assign(llm, await startLlmServer({ respond, ...options }));
  });
  afterAll(() => llm.close());
  return llm;
}
