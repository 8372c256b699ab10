// Braille and Morse are tables, which an LLM only imitates.
import { describeLanguage, parseInline, printInline } from "@isoglot/model";

const pairs = (keys: string, values: Iterable<string>) => {
  const list = [...values];
  return [...keys].map((key, index): [string, string] => [key, list[index] ?? key]);
};

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const withoutAccents = (letter: string) => letter.normalize("NFD").replace(/\p{M}/gu, "");

/** ITU-R M.1677-1, the customary further Latin letters, and the Russian alphabet. */
const MORSE = new Map([
  ...pairs(
    LETTERS,
    ".- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. -- -. --- .--. --.- .-. ... - ..- ...- .-- -..- -.-- --..".split(
      " ",
    ),
  ),
  ...pairs("0123456789", "----- .---- ..--- ...-- ....- ..... -.... --... ---.. ----.".split(" ")),
  ...pairs(
    ".,:?'’-/()\"=+@!;&",
    ".-.-.- --..-- ---... ..--.. .----. .----. -....- -..-. -.--. -.--.- .-..-. -...- .-.-. .--.-. -.-.-- -.-.-. .-...".split(
      " ",
    ),
  ),
  ...pairs("éäöüñçàèß", "..-.. .-.- ---. ..-- --.-- -.-.. .--.- .-..- ...--..".split(" ")),
  ...pairs(
    "абвгдежзийклмнопрстуфхцчшщъыьэюя",
    ".- -... .-- --. -.. . ...- --.. .. .--- -.- .-.. -- -. --- .--. .-. ... - ..- ..-. .... -.-. ---. ---- --.- --.-- -.-- -..- ..-.. ..-- .-.-".split(
      " ",
    ),
  ),
]);

function toMorse(text: string): string {
  const spell = (word: string) =>
    [...word.toLowerCase()]
      .map((letter) => MORSE.get(letter) ?? MORSE.get(withoutAccents(letter)) ?? letter)
      .join(" ");
  return text.replace(/\S+| +/g, (word) => (word.startsWith(" ") ? " / " : spell(word)));
}

const BRAILLE_LETTERS = "⠁⠃⠉⠙⠑⠋⠛⠓⠊⠚⠅⠇⠍⠝⠕⠏⠟⠗⠎⠞⠥⠧⠺⠭⠽⠵";

/** Uncontracted braille: each language's capital sign, its sign for a letter after a digit, and its own characters. */
const BRAILLE: Record<string, { capital: string; letter: string; own: [string, string][] }> = {
  en: {
    capital: "⠠",
    letter: "⠰",
    own: [...pairs(".?!'’", "⠲⠦⠖⠄⠄"), ...pairs('()"/', ["⠐⠣", "⠐⠜", "⠠⠶", "⠸⠌"])],
  },
  de: { capital: "⠨", letter: "⠠", own: pairs("äöüß.?!'’()„“", "⠜⠪⠳⠮⠄⠢⠖⠠⠠⠶⠶⠦⠴") },
  es: { capital: "⠨", letter: "⠐", own: pairs('áéíóúüñ.¿?¡!()"', "⠷⠮⠌⠬⠾⠳⠻⠄⠢⠢⠖⠖⠣⠜⠦") },
  fr: { capital: "⠨", letter: "⠰", own: pairs("çéàèùâêîôûëïüœ.?!'’()«»", "⠯⠿⠷⠮⠾⠡⠣⠩⠹⠱⠫⠻⠳⠪⠲⠢⠖⠄⠄⠦⠴⠶⠶") },
};

function brailleWriter({ capital, letter, own }: (typeof BRAILLE)[string]): (text: string) => string {
  const cells = new Map([
    ...pairs(LETTERS, BRAILLE_LETTERS),
    ...pairs("1234567890", BRAILLE_LETTERS),
    ...pairs(",;:-", "⠂⠆⠒⠤"),
    ...own,
  ]);
  const cell = (character: string) => {
    const small = character.toLowerCase();
    const found = cells.get(small) ?? cells.get(withoutAccents(small));
    return found ? (small === character ? "" : capital) + found : character;
  };
  return (text) =>
    text
      .replace(/(\d+(?:[.,]\d+)*)([a-j]?)/g, (_, number, next) => `⠼${number}${next && letter}${next}`)
      .replace(/./gu, cell);
}

/** Writes a text with inline tags in the style's code, where there is a table for the language. */
export function findCipher(style: string | undefined, to: string): ((text: string) => string) | undefined {
  const { base, script } = describeLanguage(to);
  const braille = style === "braille" ? BRAILLE[base] : undefined;
  const hasMorse = style === "morse" && (script === "Latn" || base === "ru");
  const write = braille ? brailleWriter(braille) : hasMorse ? toMorse : undefined;
  if (!write) return undefined;
  return (text) => {
    const tokens = parseInline(text.normalize("NFC"));
    return printInline(
      tokens.map((token) => (token.kind === "text" ? { ...token, text: write(token.text) } : token)),
    );
  };
}
