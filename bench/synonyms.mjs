// A simulated LLM that knows three words for each term, and in each request picks one at random unless it is told which.
import { pretendTranslation, studyLines } from "../test/support/llm-server.mjs";

const SYNONYMS = ["qa", "qe", "qo"];
const NO_TERMS = new Set(
  "against already although another because between however including otherwise several something therefore through together usually whether without".split(
    " ",
  ),
);
const WORD = /<\/?[gx]\d+\/?>|[\p{L}\p{M}\p{N}]+/gu;

/** The same for a word and its plural, in English and Spanish. */
const baseOf = (word) =>
  word
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/ies$/, "y")
    .replace(/(?<!s)s$/, "")
    .replace(/e$/, "");

/** Every word with a stem of seven letters or more, but for participles and adverbs. A real model would name fewer. */
const isTerm = (word) => /^[a-z]{7,}(?<!ed|ly)$/.test(baseOf(word)) && !NO_TERMS.has(word.toLowerCase());

/** Such words, and capitalised phrases of them. */
export function namesTerm(phrase) {
  const words = phrase.split(/[ -]/);
  return words.every(isTerm) && (words.length === 1 || words.every((word) => /^[A-Z]/.test(word)));
}

const rot13 = (text) => pretendTranslation(text, "de");

/** The terms in a text that this model wrote, each with the synonym that it took. */
export function choicesIn(text) {
  return [...text.matchAll(/\b(q[aeo])9([a-z]+)/g)].map(([, synonym, word]) => [rot13(word), synonym]);
}

export function synonymModel(seed = 1) {
  let state = seed;
  function pick() {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return SYNONYMS[Math.floor((state / 2 ** 32) * SYNONYMS.length)];
  }
  function write(text, chosen, told = chosen) {
    return text.replace(WORD, (word) => {
      if (!isTerm(word)) return rot13(word);
      const base = baseOf(word);
      if (!told.has(base) && !chosen.has(base)) chosen.set(base, pick());
      return `${told.get(base) ?? chosen.get(base)}9${rot13(base)}`;
    });
  }
  return {
    study(request) {
      const chosen = new Map(choicesIn((request.task.settled ?? []).join(" ")));
      return { lines: studyLines(request, (phrase) => namesTerm(phrase) && write(phrase, chosen)) };
    },
    respond({ segments, terms = {} }) {
      const chosen = new Map();
      const toldFor = (text) => {
        const phrases = Object.keys(terms).filter(
          (term) => /[ -]/.test(term) && text.toLowerCase().includes(term.toLowerCase()),
        );
        const words = Object.keys(terms).filter((term) => !/[ -]/.test(term));
        return new Map(
          [...Object.keys(terms), ...words, ...phrases].flatMap((term) => choicesIn(terms[term])),
        );
      };
      return { lines: segments.map(({ id, text }) => `${id}|${write(text, chosen, toldFor(text))}`) };
    },
  };
}
