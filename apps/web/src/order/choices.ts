import { isSameLanguage, parseLanguageCode } from "@isoglot/model";
import type { Options } from "../api/types";
import { recall, remember } from "../browser-storage";
import { createStore, useStore } from "../store";

/** What the user has chosen. An empty string leaves the choice to the service. */
export interface Choices {
  /** A tag, or "auto". */
  from: string;
  to: string[];
  style: string;
  model: string;
  layout: string;
  context: string;
  instructions: string;
  pages: string;
  password: string;
  subtitles: string;
  keepsSound: boolean;
  glossary?: { name: string; base64: string };
}

/** The rest belongs to one piece of work, and would be a surprise on the next visit. */
type Lasting = Pick<Choices, "from" | "to" | "style" | "model" | "layout">;

const chosen = createStore<Partial<Choices>>(recall<Lasting>("choices") ?? {});

export function choose(changes: Partial<Choices>): void {
  chosen.set({ ...chosen.get(), ...changes });
  const { from, to, style, model, layout } = chosen.get();
  remember("choices", { from, to, style, model, layout });
}

function likelyTarget(): string {
  const spoken = navigator.languages.flatMap((tag) => parseLanguageCode(tag) ?? []);
  return spoken.find((tag) => !isSameLanguage(tag, "en")) ?? "es";
}

export function useChoices({ defaults, styles, models }: Options): Choices {
  const { style = "", model = "", ...rest } = useStore(chosen);
  const configured = defaults.to.flatMap((tag) => parseLanguageCode(tag) ?? []);
  return {
    from: parseLanguageCode(defaults.from ?? "") ?? "auto",
    to: configured.length > 0 ? configured : [likelyTarget()],
    // The service may no longer offer what was chosen on an earlier visit.
    style: styles.includes(style) ? style : "",
    model: models.includes(model) ? model : "",
    layout: "",
    context: "",
    instructions: "",
    pages: "",
    password: "",
    subtitles: "",
    keepsSound: false,
    ...rest,
  };
}

/** The choices as the service takes them. */
export function orderOf(choices: Choices, subject: "text" | "files") {
  const { from, to, style, context, instructions, layout, pages, password, model, glossary } = choices;
  const sound = { "audio.subtitles": choices.subtitles, "audio.keep_original": choices.keepsSound };
  const ofFiles = subject === "files" ? { layout, pages, password, ...sound } : {};
  const settings = Object.entries({ from, style, context, instructions, ...ofFiles }).filter(
    ([, value]) => value,
  );
  return { to, model: model || undefined, glossary, settings: Object.fromEntries(settings) };
}

export type Order = ReturnType<typeof orderOf>;
