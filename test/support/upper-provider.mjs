// Upper-cases the words between the tags. Each text is also appended to the file that $SENT_LOG names.
import { appendFileSync } from "node:fs";

export default {
  async translate(text) {
    if (process.env.SENT_LOG) appendFileSync(process.env.SENT_LOG, `${JSON.stringify(text)}\n`);
    return text.replace(/(<\/?g\d+>|<x\d+\/>)|[^<]+/g, (words, tag) => tag ?? words.toUpperCase());
  },
};
