import { parseInline, printInline, stripTags } from "@isoglot/model";
import type { TextEngine } from "./engine.js";

const PLAIN = "aceinouyACEINOUY";
/** All in Latin-1, so that the usual fonts and code pages have them. */
const ACCENTED = "áçéíñöüýÅÇÉÎÑÖÜÝ";
const GROWTH = 0.3;

const accented = (letter: string) => ACCENTED[PLAIN.indexOf(letter)] ?? letter;

/** Accents the letters and doubles some, vowels where there are enough, so that lines still break as words do. */
function pseudoTranslate(text: string): string {
  const plain = stripTags(text);
  const extra = Math.ceil(plain.length * GROWTH);
  const vowels = plain.match(/[aeiouy]/gi)?.length ?? 0;
  const stretchable = vowels * 2 >= extra ? /[aeiouy]/gi : /\p{L}\p{M}*/gu;
  const count = plain.match(stretchable)?.length ?? 0;
  let seen = 0;
  const stretch = (letter: string) => {
    const before = Math.floor((seen * extra) / count);
    seen++;
    return letter.repeat(1 + Math.floor((seen * extra) / count) - before);
  };
  return printInline(
    parseInline(text).map((token) =>
      token.kind === "text"
        ? { ...token, text: token.text.replace(stretchable, stretch).replace(/[a-z]/gi, accented) }
        : token,
    ),
  );
}

export function open(): TextEngine {
  return {
    kind: "text",
    provider: "pseudo",
    account: "pseudo",
    limits: { batchSize: 250, batchTokens: 100_000, concurrency: 1, timeoutSeconds: 600 },
    deterministic: true,
    mock: true,
    translate: async ({ texts }) => ({ answers: texts.map(pseudoTranslate) }),
  };
}

export async function listModels(): Promise<string[]> {
  return [];
}
