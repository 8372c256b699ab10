import type { Settings, Warning } from "@isoglot/model";
import type { TranslationEngine } from "@isoglot/providers";
import { languageInstructions, styleInstruction } from "./styles.js";

/** What the settings ask of an engine for one target, as far as the engine can honour it. */
export interface Steering {
  /** Sentences for an LLM. */
  instructions: string[];
  domain?: string;
  /** For an engine that takes no instructions, but can be formal or not. */
  formality?: "formal" | "casual";
  review: Settings["review"];
  /** Applied to the finished translation. */
  cipher?: (text: string) => string;
  /** The model itself writes a code, which no soft check could read. */
  isCoded: boolean;
  warnings: Warning[];
}

export async function steer(
  engine: TranslationEngine,
  settings: Settings,
  to: string,
  hasGlossary: boolean,
): Promise<Steering> {
  const name = settings.style?.toLowerCase();
  const isCode = (name === "braille" || name === "morse") && !settings.styles?.[name];
  const cipher = isCode ? (await import("./ciphers.js")).findCipher(name, to) : undefined;
  const style = cipher ? undefined : styleInstruction(settings);
  const own = [settings.instructions ?? "", ...languageInstructions(settings, to)].filter(Boolean);
  if (engine.kind === "chat") {
    const domain = settings.context && `The subject: ${settings.context}`;
    const instructions = [domain, style, settings.slang && "Use slang where it fits.", ...own];
    return {
      instructions: instructions.filter((line): line is string => Boolean(line)),
      review: settings.review,
      cipher,
      isCoded: isCode && !cipher,
      warnings: [],
    };
  }
  const takesContext = engine.takes?.includes("context");
  const isFormality = (name === "formal" || name === "casual") && !settings.styles?.[name];
  const formality = isFormality && engine.takes?.includes("formality") ? name : undefined;
  const ignored = Object.entries({
    "--style": style && !formality,
    "--slang": settings.slang,
    "--context": settings.context && !takesContext,
    "--instructions": own.length > 0,
    "--review": settings.review !== "none",
    "--detect-terms": settings.detect_terms,
    "--glossary": hasGlossary && !engine.takes?.includes("glossary"),
  }).filter(([, isSet]) => isSet);
  const warnings = ignored.map(([flag]): Warning => {
    const rest = flag === "--glossary" && !engine.mock ? "; its answers are only checked against it" : "";
    return {
      code: "option-ignored",
      message: `${engine.provider} cannot honour ${flag}, which needs an LLM${rest}.`,
    };
  });
  return {
    instructions: [],
    domain: takesContext ? settings.context : undefined,
    formality,
    review: "none",
    cipher,
    isCoded: false,
    warnings,
  };
}
