// What belongs to a lowered digit: the CO of CO₂, the O of H₂O, the x of x₁.

export const FORMULA_BEFORE = /(?<![\p{L}\d])(?:\d*(?:[A-Z][a-z]?)+|[a-zα-ωΑ-Ω])$/u;
export const FORMULA_AFTER = /^(?:[A-Z][a-z]?)+(?!\p{LC})/u;

/** Whether raised or lowered text is a figure, which no language changes. Letters may be an ending or a word. */
export const isIndex = (text: string): boolean => text.trim() !== "" && !/\p{L}/u.test(text);
