// A cell that cannot widen breaks a word that is too long for it, at any letter and with no hyphen.
import { type FrameParagraph, shownTexts, type TextFrame } from "@isoglot/model";
import { mainSize, type Scale, smallerShares, UNTOUCHED } from "./find-scale.js";
import type { Texts } from "./line-up-rows.js";
import { type TextOf, WORD_END, widthOfTexts } from "./measure-frame.js";

/** A broken word can still be read, so text is not made smaller than this share to keep it whole. */
const LEAST_SHARE = 0.7;
/** A word that has to shrink anyway leaves a margin for the differences between programs. */
const CAUTION = 0.98;
/** A shape of unknown size is taken to be this much wider than its longest word. */
const USUAL_ROOM = 1.15;

function longestWord(paragraph: FrameParagraph, textOf: TextOf): number {
  let longest = 0;
  for (const { text, style } of shownTexts(paragraph, textOf)) {
    for (const word of text.split(WORD_END))
      if (/\p{L}/u.test(word)) longest = Math.max(longest, widthOfTexts([{ text: word, style }]));
  }
  return longest;
}

/** The largest scale at which no word is broken in a paragraph whose source had none that was. */
export function keepWords(frame: TextFrame, { source, translation }: Texts): Scale {
  let needed = 1;
  for (const { paragraphs, width: stated } of frame.cells) {
    const width = frame.isUnsized
      ? paragraphs.reduce((most, paragraph) => Math.max(most, longestWord(paragraph, source)), 0) * USUAL_ROOM
      : stated;
    for (const paragraph of paragraphs) {
      const [room, word] = [width - paragraph.margins, longestWord(paragraph, translation)];
      if (word > room && longestWord(paragraph, source) <= room)
        needed = Math.min(needed, (room * CAUTION) / word);
    }
  }
  if (needed === 1) return UNTOUCHED;
  const share = smallerShares(mainSize(frame)).find((each) => each <= needed && each >= LEAST_SHARE);
  return share && !frame.keepsSize ? { share, fits: true, byHeight: false } : { ...UNTOUCHED, fits: false };
}
