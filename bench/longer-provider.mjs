/** Answers at once, and about a quarter longer, as translations from English often are. "Ya" marks each start. */
export default {
  async translate(text) {
    const words = text.split(" ");
    return ["Ya", ...words.slice(0, Math.round(words.length / 5)), ...words].join(" ");
  },
};
