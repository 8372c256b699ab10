import type { Adapter } from "./engine.js";

/** Adding a provider is one row here and one adapter. */
export interface ProviderRow {
  name: string;
  title: string;
  load(): Promise<Adapter>;
  /** The variables that may hold its key. A provider that has them cannot work without a key. */
  keyVariables?: readonly string[];
  urlVariable?: string;
  baseUrl?: string;
  /** What its keys and its models' ids look like, to tell the provider from `--key` or `--model` alone. */
  keyPattern?: RegExp;
  modelPattern?: RegExp;
  /** It may be chosen when the user names none. The first such row that is set up wins. */
  automatic?: boolean;
  /** It translates on this machine with no server, and less well than an LLM. */
  offline?: boolean;
  /** Whether it can work now, for a provider that needs something other than a key. */
  isSetUp?(): Promise<boolean>;
}

const apertium = () => import("./apertium/index.js");

export const PROVIDERS: readonly ProviderRow[] = [
  {
    name: "apertium",
    title: "Apertium",
    load: apertium,
    automatic: true,
    offline: true,
    isSetUp: async () => (await apertium()).isInstalled(),
  },
  { name: "pseudo", title: "Pseudo-translation", load: () => import("./pseudo.js"), offline: true },
];

export function findProvider(name: string | undefined): ProviderRow | undefined {
  return PROVIDERS.find((row) => row.name === name?.toLowerCase());
}
