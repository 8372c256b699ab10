import { upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";

export const shout = async (name, source, settings = {}) =>
  (await translate(name, source, upper, settings)).text;

/** Translates with a provider that gives one answer to everything, or looks its answers up. */
export function answering(name, source, answers, settings = {}) {
  const provider = {
    translate: async (text) => (typeof answers === "string" ? answers : (answers[text] ?? text)),
  };
  return translate(name, source, provider, settings);
}

export const textsOf = async (name, source, settings = {}) =>
  (await extract(name, source, settings)).segments.map(({ text }) => text);
