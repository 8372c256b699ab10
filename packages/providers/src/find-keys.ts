import { PROVIDERS } from "./table.js";

/** The names of the variables that hold a provider's key, and of those that would be used without being asked for. */
export function findKeys(): { found: string[]; usual: string[] } {
  const variables = PROVIDERS.flatMap(({ keyVariables = [] }) => keyVariables);
  return {
    found: variables.filter((name) => process.env[name]?.trim()),
    usual: PROVIDERS.flatMap(({ automatic, keyVariables }) => (automatic && keyVariables?.[0]) || []),
  };
}
