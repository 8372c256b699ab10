import { isSameLanguage, parseLanguageCode } from "@isoglot/model";
import type { Options } from "../api/types";
import { recall, remember } from "../browser-storage";
import { createStore, useStore } from "../store";

/** The settings that the page offers, by their keys, as they are when the choice is left to the service. */
const OF_TEXT = { from: "auto", style: "", context: "", instructions: "" };
/** These describe particular files, and would spoil the next job unseen. */
const OF_ONE_JOB = { pages: "", password: "", encoding: "", force: false, output_format: "" };
const OF_FILES = {
  ...OF_TEXT,
  ...OF_ONE_JOB,
  layout: "",
  pictures: false,
  skip_hidden: false,
  "audio.subtitles": "",
  "audio.keep_original": false,
};

export type SettingChoices = typeof OF_FILES;

export interface Glossary {
  name: string;
  base64: string;
}

/** What the user has chosen. */
export interface Choices extends SettingChoices {
  to: string[];
  model: string;
  /** Only its name, where the service holds it already. */
  glossary?: Glossary | { name: string };
}

export type Choose = (changes: Partial<Choices>) => void;

export const isChoice = (key: string): key is keyof SettingChoices => Object.hasOwn(OF_FILES, key);

/** The rest belongs to one piece of work, and would be a surprise on the next visit. */
type Lasting = Pick<Choices, "from" | "to" | "style" | "model" | "layout">;

const chosen = createStore<Partial<Choices>>(recall<Lasting>("choices") ?? {});

export function choose(changes: Partial<Choices>): void {
  chosen.set({ ...chosen.get(), ...changes });
  const { from, to, style, model, layout } = chosen.get();
  remember("choices", { from, to, style, model, layout });
}

export const forgetJobChoices = () => choose(OF_ONE_JOB);

function likelyTarget(): string {
  const spoken = navigator.languages.flatMap((tag) => parseLanguageCode(tag) ?? []);
  return spoken.find((tag) => !isSameLanguage(tag, "en")) ?? "es";
}

export function useChoices({ defaults, styles, models }: Options): Choices {
  const { style = "", model = "", ...rest } = useStore(chosen);
  const configured = defaults.to.flatMap((tag) => parseLanguageCode(tag) ?? []);
  return {
    ...OF_FILES,
    from: parseLanguageCode(defaults.from ?? "") ?? "auto",
    to: configured.length > 0 ? configured : [likelyTarget()],
    // The service may no longer offer what was chosen on an earlier visit.
    style: styles.includes(style) ? style : "",
    model: models.includes(model) ? model : "",
    ...rest,
  };
}

const settingKeys = (subject: "text" | "files") =>
  Object.keys(subject === "text" ? OF_TEXT : OF_FILES).filter(isChoice);

const contentOf = ({ glossary }: Choices) => (glossary && "base64" in glossary ? glossary : undefined);

/** The choices as the service takes them. */
export function orderOf(choices: Choices, subject: "text" | "files") {
  const settings = settingKeys(subject).flatMap((key) =>
    choices[key] ? [[key, choices[key]] as const] : [],
  );
  return {
    to: choices.to,
    model: choices.model || undefined,
    glossary: contentOf(choices),
    settings: Object.fromEntries(settings),
  };
}

export type Order = ReturnType<typeof orderOf>;

/** The choices behind a job or a schedule. */
export function choicesOf(order: {
  to: string[];
  model?: string;
  glossary?: string;
  settings: Record<string, unknown>;
}): Choices {
  const { to, model = "", glossary, settings } = order;
  const offered = Object.fromEntries(Object.entries(settings).filter(([key]) => isChoice(key)));
  return {
    ...OF_FILES,
    ...offered,
    to,
    model,
    glossary: glossary === undefined ? undefined : { name: glossary },
  };
}

/** `null` takes an option away. What is not named stays, also where the page has no field for it. */
export interface Changes {
  settings: Record<string, unknown>;
  model?: string | null;
  glossary?: Glossary | null;
}

export function changesBetween(before: Choices, after: Choices): Changes {
  const changed = settingKeys("files").filter((key) => before[key] !== after[key]);
  return {
    settings: Object.fromEntries(changed.map((key) => [key, after[key] || null])),
    model: before.model === after.model ? undefined : after.model || null,
    glossary: before.glossary && !after.glossary ? null : contentOf(after),
  };
}
