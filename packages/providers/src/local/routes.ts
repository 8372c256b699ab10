import { isSameLanguage } from "@isoglot/model";
import type { Pack } from "@isoglot/platform/packs";

/** How a model that knows several languages is told which are wanted. */
export interface Steering {
  /** Words before the text: T5's "translate English to German: ". */
  prefix?: string;
  /** A token before the text: Marian's target language, NLLB's source language. */
  inputToken?: string;
  /** The token that the answer is made to start with: NLLB's target language. */
  outputToken?: string;
}

/** One pass through one model. */
export interface Step extends Steering {
  /** Its pack, or the user's own folder. */
  model: Pack | string;
}

/** What a set of models can translate. */
export interface Catalogue {
  sources: readonly string[];
  findStep(from: string, to: string): Step | undefined;
}

const PIVOT = "en";

/** One step where a model has the pair, and else two, through English. */
export function findRoute({ findStep }: Catalogue, from: string, to: string): Step[] | undefined {
  if (isSameLanguage(from, to)) return undefined;
  const direct = findStep(from, to);
  if (direct) return [direct];
  const [first, second] = [findStep(from, PIVOT), findStep(PIVOT, to)];
  return first && second && [first, second];
}

export function sourcesInto(catalogue: Catalogue, to: string): string[] {
  return catalogue.sources.filter((from) => findRoute(catalogue, from, to));
}
