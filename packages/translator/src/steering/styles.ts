import { describeLanguage, didYouMean, IsoglotError, parseLanguageCode, type Settings } from "@isoglot/model";

const STYLES: Readonly<Record<string, string>> = {
  casual: "Write casually, as to a friend, with informal address.",
  formal: "Write formally and politely, with formal address.",
  loose: "Translate freely: keep the sense, and word it as a relaxed native speaker would.",
  academic: "Write in a precise, impersonal academic register.",
  gal: "Write like a gyaru: bubbly, trendy youth slang.",
  yankee: "Write like a yankii, a rough-talking young delinquent.",
  otaku: "Write like an excitable otaku, with fandom jargon.",
  elderly: "Write like a kindly old person, with dated turns of phrase.",
  aristocrat: "Write like a haughty, refined aristocrat.",
  samurai: "Write like a samurai: archaic, terse and honourable.",
  engineer: "Write like an engineer: concise, exact and technical.",
  braille: "Write the translation in the language's own braille, as Unicode braille patterns.",
  morse:
    "Write the translation in the language's own Morse code, with spaces between letters and / between words.",
};

export interface Style {
  name: string;
  /** What an LLM is told. */
  instruction: string;
}

/** The user's own styles replace those built in. */
export function listStyles({ styles = {} }: Partial<Pick<Settings, "styles">> = {}): Style[] {
  const all = [...Object.entries(STYLES), ...Object.entries(styles)];
  const byName = new Map(all.map(([name, instruction]) => [name.toLowerCase(), instruction]));
  return [...byName].map(([name, instruction]) => ({ name, instruction }));
}

/** The instruction of the chosen style. Throws for a name that is none. */
export function styleInstruction(settings: Pick<Settings, "style" | "styles">): string | undefined {
  const wanted = settings.style?.toLowerCase();
  if (!wanted) return undefined;
  const styles = listStyles(settings);
  const style = styles.find(({ name }) => name === wanted);
  if (style) return style.instruction;
  const names = styles.map(({ name }) => name);
  const hint = didYouMean(wanted, names) || ` Choose from ${names.join(", ")}.`;
  throw new IsoglotError("invalid-setting", `Unknown style "${settings.style}".${hint}`);
}

/** The instructions for a language and for its variant, as `pt` and `pt-BR` both apply to `pt-BR`. */
export function languageInstructions({ language_instructions: all = {} }: Settings, to: string): string[] {
  const language = describeLanguage(to);
  const applies = (key: string) =>
    [language.base, to].includes(parseLanguageCode(key) ?? "") ||
    key.toLowerCase() === language.name.toLowerCase();
  return Object.entries(all).flatMap(([key, instruction]) => (applies(key) ? instruction : []));
}
