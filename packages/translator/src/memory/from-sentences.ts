// Translation tools keep their memories by the sentence. A paragraph whose sentences are all approved needs no model.
import { describeLanguage, findTagFault, isSameLanguage, type Segment } from "@isoglot/model";
import { splitSentences } from "@isoglot/text";
import { approvedKeys } from "./keys.js";
import type { Memory } from "./memory.js";

const TAG = /<(\/?g|x)(\d+)(\/?)>/g;
const UNSPACED_SCRIPTS = /^(Hans|Hant|Jpan)$/;

const renumber = (text: string, idOf: (id: string) => string | number | undefined) =>
  text.replace(TAG, (_, kind: string, id: string, slash: string) => `<${kind}${idOf(id)}${slash}>`);

/** A sentence with its tags numbered from 1, as they would be if it stood alone. */
function standAlone(sentence: string) {
  const ids = [...new Set([...sentence.matchAll(TAG)].map(([, , id]) => id))];
  return {
    text: renumber(sentence, (id) => ids.indexOf(id) + 1),
    space: sentence.slice(sentence.trimEnd().length),
    putBack: (translation: string) => renumber(translation, (id) => ids[Number(id) - 1]),
  };
}

/** A cheap test, since splitting is slow. */
const hasSeveralSentences = (text: string) => /\p{Sentence_Terminal}\P{L}*\p{L}/u.test(text);

export async function joinApprovedSentences(
  memory: Memory,
  segments: readonly Segment[],
  { from, to, owner }: { from?: string; to: string; owner: string },
): Promise<Map<Segment, string>> {
  const joined = new Map<Segment, string>();
  if (segments.length === 0 || !(await memory.withIndex((near) => near.hasApproved(owner)))) return joined;
  const paragraphs = segments.filter(({ text }) => hasSeveralSentences(text));
  const keyFor = approvedKeys(to);
  const split = paragraphs.map(({ text }) =>
    splitSentences(text.trim())
      .map(standAlone)
      .map((sentence) => ({ ...sentence, key: keyFor(sentence.text, undefined) })),
  );
  const entries = await memory.findApproved(owner, () => split.flat().map(({ key }) => key));
  const joint = UNSPACED_SCRIPTS.test(describeLanguage(to).script) ? "" : " ";
  for (const [index, segment] of paragraphs.entries()) {
    const sentences = split[index] ?? [];
    const parts = sentences.flatMap(({ key, space, putBack }) => {
      const entry = entries.get(key);
      if (!entry || (from && entry.from && !isSameLanguage(from, entry.from))) return [];
      return putBack(entry.text) + (/[\n\t]/.test(space) ? space : joint);
    });
    const text = parts.join("").trim();
    if (parts.length > 1 && parts.length === sentences.length && !findTagFault(segment.text, text))
      joined.set(segment, text);
  }
  return joined;
}
