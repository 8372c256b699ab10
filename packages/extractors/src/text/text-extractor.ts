import type { ExtractContext, Extractor, SpliceLayout, StageContext } from "@isoglot/model";
import { decodeText } from "@isoglot/text/encoding";
import { findingsOf, openScope, type Scope } from "./scope.js";

export interface TextFormat {
  /** Finds where the format names its charset. */
  declaration?: RegExp;
  /** Adds the segments and slots of the scope's text. */
  read(scope: Scope, context: ExtractContext): void | Promise<void>;
  /** Throws where a text is not valid. */
  parse?(text: string, context: StageContext): unknown;
}

/** The extractor of a format that is one text. */
export function textExtractor({ declaration, read, parse }: TextFormat): Extractor<SpliceLayout> {
  return {
    async extract(bytes, context) {
      const options = { encoding: context.settings.encoding, from: context.from, declaration };
      const { text, encoding, warnings } = decodeText(bytes, options);
      const scope = openScope(text, { settings: context.settings });
      await read(scope, context);
      const { segments, slots, warnings: found } = findingsOf(scope);
      return { segments, layout: { kind: "splice", encoding, slots }, warnings: [...warnings, ...found] };
    },

    async verify(bytes, context) {
      const options = { encoding: context.settings.encoding, from: context.from, declaration };
      await parse?.(decodeText(bytes, options).text, context);
    },
  };
}
