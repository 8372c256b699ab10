import { parseInline, printInline } from "@isoglot/model";

/** A provider that rewrites the words between the tags. */
export function wordsProvider(rewrite) {
  const translate = async (text) =>
    printInline(
      parseInline(text).map((token) =>
        token.kind === "text" ? { ...token, text: rewrite(token.text) } : token,
      ),
    );
  return { translate };
}

export const identity = wordsProvider((words) => words);
export const upper = wordsProvider((words) => words.toUpperCase());

export const rot13 = wordsProvider((words) =>
  words.replace(/[a-z]/gi, (letter) =>
    String.fromCharCode(letter.charCodeAt(0) + (letter.toLowerCase() < "n" ? 13 : -13)),
  ),
);

/** Upper-cases, and puts the outermost spans, atoms and stretches of words in reverse order. */
export const reversing = {
  async translate(text) {
    const pieces = [];
    let depth = 0;
    for (const token of parseInline(await upper.translate(text))) {
      if (depth === 0) pieces.unshift([]);
      pieces[0].push(token);
      depth += { open: 1, close: -1 }[token.kind] ?? 0;
    }
    return pieces.map(printInline).join(" ").replace(/ +/g, " ").trim();
  },
};

/** What is markup, or is not allowed, in one format or another. */
export const HOSTILE_TEXT = `Q&A <b>x</b> ]]> --> "dq" 'sq' \\ *a* _b_ [c](d) | #e: {f} \${g} \`h\` 😀`;

export const hostile = {
  translate: async (text) => `${await upper.translate(text)} ${HOSTILE_TEXT}\nSECOND\u0001\u000b LINE`,
};

/** Upper-cases, keeps what it was sent in `sent`, and answers nothing for texts that `fails` matches. */
export function recording(fails = /$^/) {
  const sent = [];
  const translate = async (text, to) => {
    sent.push(`${to}: ${text}`);
    return fails.test(text) ? "" : upper.translate(text);
  };
  return { sent, translate };
}
