import type { Connection } from "./engine.js";
import { calling, ProviderFailure } from "./failure.js";

/**
 * Sends a request with every feature that the model has not refused yet. `features` says how a refusal
 * of each is worded; the first that fits is given up, for good, and the request is sent again.
 */
export function steppingDown<Feature extends string>(
  connection: Connection,
  features: Record<Feature, RegExp>,
  lacking: readonly NoInfer<Feature>[] = [],
) {
  const refused = new Set<string>(lacking);
  return async <Result>(send: (has: (feature: Feature) => boolean) => Promise<Result>): Promise<Result> => {
    for (;;) {
      // Other requests are under way, and may give up a feature before this one's answer comes.
      const without = new Set(refused);
      try {
        return await calling(connection, () => send((feature) => !without.has(feature)));
      } catch (error) {
        if (!(error instanceof ProviderFailure) || !["request", "content"].includes(error.kind)) throw error;
        const { message } = error;
        const blamed = Object.entries<RegExp>(features).find(
          ([feature, wording]) => !without.has(feature) && wording.test(message),
        );
        if (!blamed) throw error;
        refused.add(blamed[0]);
      }
    }
  };
}

/** For a model that cannot be held to a schema. JSON mode also needs the word "json" in the prompt. */
export function withSchemaInWords(system: string, schema: object): string {
  return `${system}\nReply with json only, fitting this schema: ${JSON.stringify(schema)}`;
}
