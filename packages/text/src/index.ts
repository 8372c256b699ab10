export { type AccessMark, accessMarkIn } from "./access-keys.js";
export { ADDRESS, ADDRESSES, hasAddress, splitAtAddresses, startsWithAddress } from "./addresses.js";
export { compoundsIn, joinLines, jointOf } from "./join-lines.js";
export { isOverLong, joinTranslations, mapTags, renumberTags, splitLongText } from "./long-text.js";
export {
  mayHoldPlaceholder,
  type PairEnd,
  pairEndOf,
  placeholderPattern,
  type StrictSyntax,
} from "./placeholders.js";
export { hasOrdinaryWords, hasWordsInCode, isCellProse, isFieldProse, isProse, isSentence } from "./prose.js";
export { needsTranslating, type Protected, protect, protectNames, reprotect, restore } from "./protect.js";
export { hasRightToLeftLetter, IDEOGRAPHIC, needsBidi, startsRightToLeft } from "./scripts.js";
export { endsSentence, splitSentences } from "./sentences.js";
