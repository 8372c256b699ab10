import type { JobBrief, JobView } from "@isoglot/queue/jobs";
import { type Client, jobPath } from "./client.js";
import type { RemoteOrder } from "./order.js";

/** Uploads one file and waits for its job to end. */
export async function runUpload(
  client: Client,
  file: { name: string; content: Blob },
  order: RemoteOrder,
  onChange: (job: JobView) => void,
) {
  const form = new FormData();
  form.set("to", order.to.join(","));
  form.set("settings", JSON.stringify(order.settings));
  if (order.model) form.set("model", order.model);
  if (order.glossary)
    form.set("glossary", new Blob([Buffer.from(order.glossary.base64, "base64")]), order.glossary.name);
  form.set("file", file.content, file.name);
  const { id } = await client.json<JobBrief>("POST", "/v1/jobs", form);
  return client.follow(id, onChange).catch(async (error: unknown) => {
    // Nobody is left to fetch the result, so no more tokens are spent on it.
    await client.abandon(id);
    throw error;
  });
}

export async function downloadOutput(
  client: Client,
  id: string,
  to: string,
  sidecar?: string,
): Promise<Buffer> {
  const query = new URLSearchParams({ to, ...(sidecar ? { sidecar } : {}) });
  return Buffer.from(await (await client.send("GET", `${jobPath(id)}/result?${query}`)).arrayBuffer());
}
