/** A recurring term or name. One that stays as it is has itself as its `target`. */
export interface BriefTerm {
  source: string;
  target: string;
}

/** What an LLM made of a document or folder before translating it into one language. */
export interface Brief {
  subject?: string;
  reader?: string;
  /** The register and the form of address. */
  register?: string;
  terms: BriefTerm[];
}

/** The key under which the setting `brief_terms` overrides a term for one target language. */
export const briefTermKey = (to: string, source: string) => `${to}:${source}`;
