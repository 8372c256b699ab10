import type { Range } from "./splice.js";

/**
 * In the bilingual layout: a stretch that is written twice, first as it is and then with the slots in it filled.
 * Word's are part of the layout, and the others are made while rendering.
 */
export interface TwinSlot extends Range {
  kind: "twin";
  /** What the stretch is, which decides how the two are joined and what the second must not repeat. */
  form: "word" | "text" | "markdown" | "markdown-cell" | "markup" | "phrase" | "cue";
  /** Ranges that are filled in the first too, as they hold texts of their own: a text box, a picture's description. */
  keeps?: [start: number, end: number][];
  /** What stands between the two, where the form alone does not say. */
  joint?: string;
  /** Of an item of a Word list, whose translation takes no number and stands under its words. */
  item?: {
    /** In twips. */
    indent: number;
    /** Its style numbers it too, so the number must be switched off and not only left out. */
    isStyled: boolean;
  };
}
