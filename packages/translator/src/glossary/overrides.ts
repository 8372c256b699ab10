import { parseLanguageCode, type Settings } from "@isoglot/model";
import { ANY_LANGUAGE, type Term } from "./term.js";

/** The setting `brief_terms`, as a glossary. A term with no translation is only struck from the brief. */
export function overridingTerms({ brief_terms: given = {} }: Settings): Term[] {
  return Object.entries(given).map(([key, translation]) => {
    const [, prefix = "", rest = ""] = /^([\w-]+):(\S.*)$/s.exec(key) ?? [];
    const language = parseLanguageCode(prefix);
    return {
      term: (language ? rest : key).trim(),
      translations: { [language ?? ANY_LANGUAGE]: translation.trim() },
      doNotUse: {},
      keep: false,
      severity: "warning",
    };
  });
}
