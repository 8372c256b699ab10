// A fixed-pitch font marks code, but whole contracts and scripts are typed in Courier too.
import { endsSentence, hasOrdinaryWords, isProse } from "@isoglot/text";

/** East Asian fonts are fixed in pitch as well, and say nothing about the text. */
const FIXED_PITCH =
  /courier|consolas|menlo|monaco|inconsolata|\bmono(space)?\b|\bcode\b|lucida (console|sans typewriter)|cousine|fixedsys/i;

const CODE_SIGNS = [
  /^[{}]|[{}][;,)]*$|^\S+[\])"'];$/, // A block or a statement.
  /[\w)\]] ?(?:[=!]==?|=>|->|:=|&&|\|\||[+*-]=) ?[\w("'[{!$]/, // An operator that prose lacks.
  /\w\((?!(?:e?s|e|n|[a-z]|\d+|[ivx]+)\))[^\s)]*[),]|\w\.\w+\(/, // A call, but not "item(s)" or "4(a)".
  /<\/\w[\w:-]*>|<[\w:-]+ [\w:-]+=|\/>|^<[?!]?[a-z][\w:-]*>$/, // Markup.
  /^(?:\/\/|\/\*|#[!a-z ]|--\s|\$ |>>> |@\w+|[A-Z]:\\|PS>)/, // A comment, a directive or a prompt.
  /^(?:[\w<>[\]*]+ ){0,2}[$a-z_][\w.[\]'"$]* ?= ?\S/, // An assignment.
  /^"[^"]+" ?: ?\S|^[a-z][\w-]*: ?[^\s.]*;?$/, // A key and its value.
  /^[a-z][\w.-]* (?:\S+ ){0,3}--?[a-z]/, // A command with a flag.
  /^\([^\s()]+ (?:[^\s()]+ )?[([][^()]*[)\]]$|^\((?:def(?:un|n|ine|macro|var)?|lambda|setq) /, // A form of Lisp.
  /^(?:import [\w.]+(?: as \w+)?;?|from [\w.]+ import .+|(?:using|package|namespace) [\w.]+;?)$/,
  /^(?:(?:else|try|finally)|(?:class|except|if|elif|while) \S+|for \S+ in \S+|(?:if|elif|while) .*[<>].*):$/,
  /^(?:public|private|protected|static|void|const|func|fn|function) .*[({;=]|^return(?: \S+)?;?$/,
];

/** A phrase of this many words, in a fixed-pitch font inside a sentence, may be a quotation. */
const LEAST_QUOTED_WORDS = 6;

export const isFixedPitch = (family: string | undefined): boolean => FIXED_PITCH.test(family ?? "");

const showsCode = (text: string) => !isProse(text) || CODE_SIGNS.some((sign) => sign.test(text));
const isSentence = (text: string) => /^\P{Ll}/u.test(text) && hasOrdinaryWords(text) && endsSentence(text);

/** For a paragraph that is all in a fixed-pitch font. Inside a listing, even `end` or `else` is code. */
export function isCodeParagraph(text: string, followsCode: boolean): boolean {
  const lines = text.split("\n").map((line) => line.trim());
  const worded = lines.filter((line) => /\p{L}/u.test(line));
  if (worded.length === 0) return followsCode || /[{}]/.test(text);
  if (worded.every(isSentence)) return false;
  return followsCode || worded.filter(showsCode).length * 2 >= worded.length;
}

/** For a stretch in a fixed-pitch font among words in another. */
export function isCodePhrase(text: string): boolean {
  const phrase = text.trim();
  const isLong = phrase.split(/\s+/).length >= LEAST_QUOTED_WORDS || /\p{Lo}{6}/u.test(phrase);
  return !isLong || !hasOrdinaryWords(phrase) || (showsCode(phrase) && !isSentence(phrase));
}

export const CODE_KEPT = "Code in a fixed-pitch font is kept as it is.";
