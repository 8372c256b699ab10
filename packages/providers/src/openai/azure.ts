import { advise, IsoglotError } from "@isoglot/model";
import type OpenAI from "openai";
import type { ChatEngine, Connection } from "../engine.js";
import { clientOptions, createClient } from "./client.js";
import { openChat } from "./index.js";

/** The portal shows a resource's endpoint, and the whole URL of each deployment. Either will do. */
function readUrl(baseUrl: string) {
  const url = new URL(baseUrl);
  return {
    root: `${url.origin}${url.pathname.replace(/\/openai(\/.*)?$|\/$/, "")}/openai`,
    deployment: /\/openai\/deployments\/([^/]+)/.exec(url.pathname)?.[1],
    apiVersion: /\/openai\/v1/.test(url.pathname)
      ? undefined
      : (url.searchParams.get("api-version") ?? process.env.OPENAI_API_VERSION),
  };
}

/** A dated version of the API has a path for each deployment. Without one, the v1 API is used. */
async function connect(
  key: string | undefined,
  { root, apiVersion }: ReturnType<typeof readUrl>,
): Promise<OpenAI> {
  if (!apiVersion)
    return (await createClient({ baseUrl: `${root}/v1`, key })).withOptions({
      defaultHeaders: { "api-key": key },
    });
  const { AzureOpenAI } = await import("openai");
  return new AzureOpenAI({ ...clientOptions({ baseUrl: root, key }), apiVersion });
}

/** A key can list the models that Azure offers, but not a resource's deployments, which are what a request names. */
export async function listModels({ baseUrl }: Connection): Promise<string[]> {
  const deployment = baseUrl && readUrl(baseUrl).deployment;
  return deployment ? [deployment] : [];
}

export function open(connection: Connection): Promise<ChatEngine> {
  const place = connection.baseUrl ? readUrl(connection.baseUrl) : undefined;
  const model = connection.model ?? place?.deployment;
  if (!place || !model) {
    const [lack, cure] = place
      ? ["the name of a deployment", "Give it as --model azure:NAME."]
      : ["the endpoint of your resource", "Set AZURE_OPENAI_ENDPOINT, or pass --base-url."];
    throw new IsoglotError("no-provider", advise(`Azure OpenAI needs ${lack}.`, cure, { kind: "operator" }));
  }
  // A deployment's name need not tell its model, so any other is asked to think little until it refuses.
  const preset = { thinkers: /^(?!gpt-[34])/i, ratesLimit: true };
  return openChat({ ...connection, model }, preset, () => connect(connection.key, place));
}
