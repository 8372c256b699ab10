import type { PackOptions } from "@isoglot/platform/packs";
import type { Speaker } from "@isoglot/sound/speech";
import { openJapaneseDictionary } from "../numbering/readings.js";

/** Gives a function from Japanese text to how it is said, in kana. Kanji that the dictionary lacks stay. */
export async function loadKana(options: PackOptions): Promise<(text: string) => string> {
  const dictionary = await openJapaneseDictionary(options);
  return (text) =>
    dictionary
      .tokenize(text)
      .map(
        ({ surface_form, pronunciation, pos }) =>
          (pronunciation ?? surface_form) + (pos === "助詞" ? " " : ""),
      )
      .join("");
}

/** espeak-ng reads kana, and calls each kanji "Chinese letter". */
export function speakingKana(speaker: Speaker, kanaOf: (text: string) => string): Speaker {
  return { ...speaker, speak: (text) => speaker.speak(kanaOf(text).replace(/\p{sc=Han}/gu, "")) };
}
