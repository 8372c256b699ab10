const READ_WORDS = new Set(
  (
    "alt body caption description details error greeting heading headline help hint label legend message msg " +
    "placeholder question answer subheading subject subtitle summary tagline text title tooltip"
  ).split(" "),
);

/** The last word of a name in any style: `ariaLabel`, `aria-label` and `ARIA_LABEL` all give "label". */
export function lastWordOf(name: string): string {
  const words = name.replace(/(?<=[a-z\d])(?=[A-Z])/g, " ").toLowerCase();
  return /[a-z]*$/.exec(words)?.[0] ?? "";
}

/** Whether the name of an attribute, prop or variable says that people read its value. */
export function isReadProperty(name: string): boolean {
  const word = lastWordOf(name);
  return READ_WORDS.has(word) || READ_WORDS.has(word.replace(/s$/, ""));
}
