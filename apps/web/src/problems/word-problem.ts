// The service words its messages for a terminal. Here they become what a person can do on this page.
import { type Advice, type Fix, SETTINGS_BY_KEY } from "@isoglot/model";
import { settingName } from "../order/setting-names";

const FLAG = /(?<![\w-])--[a-z][a-z-]*/g;
const KEYS_BY_FLAG = new Map<string, string>([
  ...[...SETTINGS_BY_KEY].flatMap(([key, { flags = [] }]) =>
    flags.map((flag) => [flag.split(" ")[0] ?? flag, key] as const),
  ),
  ["--out", "output"],
  ["--overwrite", "in place"],
]);

/** Keys that are no ordinary word, as `ocr.font_size`. */
const KEY = /(?<![\w./-])[a-z]+(?:[._][a-z]+)+(?![\w/-])/g;
const COMMAND = /\bisoglot [a-z]+|`|\b(?:ISOGLOT_[A-Z_]+|[A-Z]+_(?:API_KEY|URL|HOST))\b|(?<![\w.])\/v1\//;
const TAG = /<\/?g\d+>|<x\d+\/>/g;
/** Someone's own words stay as they are, whatever they look like. The group lets `split` keep them. */
const QUOTED = /("[^"]*"|“[^”]*”)/;

const nameOfFlag = (flag: string) => {
  const key = KEYS_BY_FLAG.get(flag);
  return key ? `“${settingName(key)}”` : flag;
};
const nameOfKey = (key: string) => (SETTINGS_BY_KEY.has(key) ? `“${settingName(key)}”` : key);

function isForTerminal(sentence: string): boolean {
  const own = sentence
    .split(QUOTED)
    .filter((_, index) => index % 2 === 0)
    .join("");
  return COMMAND.test(own) || !!own.match(FLAG)?.some((flag) => KEYS_BY_FLAG.has(flag));
}

function rename(part: string, index: number): string {
  if (index % 2) return part.replace(TAG, "");
  return part.replace(KEY, nameOfKey).replace(FLAG, nameOfFlag).replace(TAG, "a formatting mark");
}

/**
 * What happened. A message with no remedy, such as one that an earlier release stored, loses its sentences about
 * the command line, and its first sentence calls each option what the page calls it.
 */
export function causeOf({ message, remedy }: Advice): string {
  const [first = "", ...rest] = (remedy?.cause ?? message).split(/(?<=[.?!]) (?=[A-Z`-])/);
  const kept = [first, ...rest.filter((sentence) => !isForTerminal(sentence))];
  return kept.join(" ").split(QUOTED).map(rename).join("");
}

export type SettingFix = Extract<Fix, { setting: string }>;

/** Whether a request may change the setting. Any other belongs to whoever runs the service. */
export function isOwnFix(fix: Fix): fix is SettingFix {
  if (!("setting" in fix)) return false;
  return ["model", "glossary"].includes(fix.setting) || !!SETTINGS_BY_KEY.get(fix.setting)?.remote;
}

const ASKS: Record<string, string> = {
  password: "give its password",
  from: "choose the source language",
  model: "choose another model",
  encoding: "choose its text encoding",
  pages: "choose other pages",
  glossary: "use another glossary",
};

function wordFix(fix: Fix): string {
  if (fix.kind === "output") return "choose another output";
  if (fix.kind === "restore") return "restore the backup";
  if (!isOwnFix(fix)) return "ask whoever runs the service";
  const name = `“${settingName(fix.setting)}”`;
  if (fix.kind === "unset" || fix.value === false) return `do without ${name}`;
  if (fix.value === true) return `switch on ${name}`;
  return fix.value ? `set ${name} to ${fix.value}` : (ASKS[fix.setting] ?? `change ${name}`);
}

/** What happened, and what would help. */
export function wordProblem(advice: Advice): string {
  const fixes = [...new Set(advice.remedy?.fixes.map(wordFix))];
  return fixes.length > 0 ? `${causeOf(advice)} You can ${fixes.join(", or ")}.` : causeOf(advice);
}
