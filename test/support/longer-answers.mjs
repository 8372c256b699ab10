// Answers for the simulated LLM that are longer than their source, as translations from English often are.
import { pretendTranslation } from "./llm-server.mjs";

const TAGS = /(<\/?g\d+>|<x\d+\/>)/;
/** Words are lengthened up to so many letters, and beyond that a further word is added. */
const LONGEST_WORD = 12;

/** The pretended translation changes only Latin letters, and an answer in the source's script would be refused. */
const inLatin = (text) =>
  text.replace(/[^\P{L}\p{sc=Latn}]/gu, (letter) => String.fromCharCode(97 + (letter.codePointAt(0) % 26)));

/** Lengthens or cuts each word by one share. Numbers, tags and punctuation stay. */
function atShare(text, share) {
  const pieces = text.split(TAGS);
  const plain = pieces.filter((_, index) => index % 2 === 0).join("");
  const letters = plain.match(/\p{L}/gu)?.length ?? 0;
  const perLetter = (Math.floor(plain.length * share) - plain.length) / Math.max(1, letters);
  let [seen, changed] = [0, 0];
  const resize = (word) => {
    seen += word.length;
    const change = Math.max(1 - word.length, Math.floor(seen * perLetter + 1e-9) - changed);
    changed += change;
    if (change <= 0) return word.slice(0, word.length + change);
    const more = word.toLowerCase().repeat(change).slice(0, change);
    return word.length + change > LONGEST_WORD && change > 1 ? `${word} ${more.slice(1)}` : word + more;
  };
  return pieces.map((piece, index) => (index % 2 ? piece : piece.replace(/\p{L}+/gu, resize))).join("");
}

/**
 * An `answer` that is `growth` times as long as its source. Only when it is asked to shorten does it heed a
 * budget, and then it keeps at least `leastShare` of its first answer.
 */
export function honouringBudgets(growth, leastShare = 0) {
  return (text, to, { note = "" }) => {
    const budget = note.includes("too long to fit") && /at most (\d+) characters/.exec(note)?.[1];
    const length = text.replace(new RegExp(TAGS, "g"), "").length;
    const share = budget ? Math.min(growth, Math.max(budget / length, growth * leastShare)) : growth;
    return atShare(pretendTranslation(inLatin(text), to), share);
  };
}
