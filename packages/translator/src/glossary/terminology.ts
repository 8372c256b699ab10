import type { Run } from "../run.js";
import type { Tally } from "../tally.js";
import type { TermsRequest } from "./detect-terms.js";
import { createTermFinder, type TermRule } from "./rules.js";

/** A run's terms: the user's glossary, and after it those that were detected. */
export interface Terminology {
  hasGlossary: boolean;
  finderFor(
    texts: readonly string[],
    request: TermsRequest,
    tally: Tally,
  ): Promise<(text: string) => TermRule[]>;
}

export async function openTerminology(run: Run, dryRun: boolean): Promise<Terminology> {
  const { settings } = run;
  const glossary = settings.glossary
    ? await (await import("./read-glossary.js")).readGlossary(settings.glossary)
    : [];
  const usesTermsFile = settings.detect_terms || settings.terms_file;
  const detector = usesTermsFile
    ? (await import("./detect-terms.js")).openTermDetector(run, glossary, dryRun)
    : undefined;
  const finders = new Map<string, (text: string) => TermRule[]>();
  return {
    hasGlossary: glossary.length > 0,
    async finderFor(texts, request, tally) {
      const { from, to } = request;
      if (detector)
        return createTermFinder([...glossary, ...(await detector(texts, request, tally))], from, to);
      const finder = finders.get(`${from} ${to}`) ?? createTermFinder(glossary, from, to);
      finders.set(`${from} ${to}`, finder);
      return finder;
    },
  };
}
