// Gemini on Google Cloud: with a key of Vertex AI's own, or with a project and the machine's Google credentials.
import type { GoogleGenAI } from "@google/genai";
import { advise, IsoglotError } from "@isoglot/model";
import { httpFetch } from "@isoglot/platform/http";
import type { ChatEngine, Connection } from "../engine.js";
import { calling } from "../failure.js";
import { openGemini } from "./index.js";

function placeOf() {
  const project = process.env.GOOGLE_CLOUD_PROJECT?.trim();
  return project ? { project, location: process.env.GOOGLE_CLOUD_LOCATION?.trim() || "global" } : undefined;
}

async function createClient({ baseUrl, key }: Connection): Promise<GoogleGenAI> {
  const { GoogleGenAI: Client } = await import("@google/genai");
  // The SDK tells standard output which credentials it prefers, and that is where results go.
  const { debug } = console;
  console.debug = () => undefined;
  try {
    return new Client({
      vertexai: true,
      apiKey: key,
      ...placeOf(),
      httpOptions: { ...(baseUrl && { baseUrl }), fetch: httpFetch },
    });
  } finally {
    console.debug = debug;
  }
}

export function listModels(connection: Connection, abortSignal?: AbortSignal): Promise<string[]> {
  return calling(connection, async () => {
    const ids: string[] = [];
    for await (const { name = "" } of await (await createClient(connection)).models.list({
      config: { abortSignal },
    }))
      ids.push(name.replace(/^.*models\//, ""));
    return ids.filter((id) => id.startsWith("gemini-"));
  });
}

export function open(connection: Connection): Promise<ChatEngine> {
  if (!connection.key && !placeOf()) {
    const cure = "Set GOOGLE_CLOUD_PROJECT and sign in to Google Cloud, or set VERTEX_API_KEY.";
    throw new IsoglotError(
      "no-provider",
      advise("Vertex AI needs a project or a key.", cure, { kind: "operator" }),
    );
  }
  return openGemini(connection, () => createClient(connection), listModels);
}
