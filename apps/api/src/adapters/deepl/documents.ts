import { posix } from "node:path";
import { IsoglotError } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import { checkOrder } from "@isoglot/queue";
import { type Job, readOwnJob, submitJob, UNFINISHED } from "@isoglot/queue/jobs";
import type { Owner } from "@isoglot/queue/redis";
import { z } from "zod";
import type { Routes } from "../../api.js";
import { safeName } from "../../file-names.js";
import { chooseOutput } from "../../outputs.js";
import { withUpload } from "../../receive-upload.js";
import { sendOutput } from "../../routes/downloads.js";
import { IdParams } from "../../schemas.js";
import { DocumentOptions, NEEDS_LLM, orderOf, refusal, refuseUnknown } from "./options.js";

const KeyBody = z.looseObject({ document_key: z.string() });

/** The API key decides who may see a job; this key only has to be the one that was handed out. */
const documentKey = (id: string, owner: Owner) => sha256(`${id}:${owner}`).toUpperCase();

/** The protocol has no word for a partial result, and to call one done would hide the loss. */
function statusOf({ status, error, spec }: Job) {
  if (status === "queued" || status === "done") return { status };
  if (status === "running") return { status: "translating" };
  const partial = `Some text stayed in the source language. /v1/jobs/${spec.id} says which, and has the file.`;
  return {
    status: "error",
    error_message: status === "partial" ? partial : (error?.message ?? "Cancelled."),
  };
}

function optionsOf(fields: Map<string, string[]>): z.infer<typeof DocumentOptions> {
  const given = Object.fromEntries(
    [...fields].map(([name, values]) => [name, values.length > 1 ? values : values[0]]),
  );
  const { data, error } = DocumentOptions.safeParse(given);
  if (!data)
    throw new IsoglotError("usage", `${error.issues[0]?.path.join(".")}: ${error.issues[0]?.message}`);
  refuseUnknown(data, DocumentOptions);
  return data;
}

export const documentRoutes: Routes = (api, service) => {
  const tags = ["DeepL"];

  async function readDocument(owner: Owner, id: string, key: string): Promise<Job> {
    if (key !== documentKey(id, owner)) throw new IsoglotError("not-found", "There is no such document.");
    return readOwnJob(service.redis, owner, id);
  }

  api.post("/v2/document", { schema: { tags, consumes: ["multipart/form-data"] } }, (request) =>
    withUpload(service, request, async ({ id, files: [file, ...more], fields, glossary }) => {
      const { owner } = request;
      if (!file || more.length > 0 || glossary)
        throw new IsoglotError("usage", "Send one file, and target_lang.");
      const options = optionsOf(fields);
      const name = options.filename ? safeName(options.filename) : file.name;
      if (
        options.output_format &&
        `.${options.output_format.toLowerCase()}` !== posix.extname(name).toLowerCase()
      )
        throw refusal("an output_format other than the file's own");
      const { order, unsaidTerms } = await orderOf(service, owner, options);
      if (unsaidTerms.size > 0) throw refusal("a glossary for documents", NEEDS_LLM);
      const checked = await checkOrder(service.settings, order);
      await submitJob(service, { id, owner, files: [{ ...file, name }], ...checked });
      return { document_id: id, document_key: documentKey(id, owner) };
    }),
  );

  const keyed = { schema: { tags, params: IdParams, body: KeyBody } };
  api.post("/v2/document/:id", keyed, async ({ owner, params: { id }, body }) => ({
    document_id: id,
    ...statusOf(await readDocument(owner, id, body.document_key)),
  }));

  api.post("/v2/document/:id/result", keyed, async ({ owner, params, body }, reply) => {
    const job = await readDocument(owner, params.id, body.document_key);
    if (UNFINISHED.includes(job.status)) throw new IsoglotError("unavailable", "The document is not ready.");
    if (job.status !== "done") throw new IsoglotError("conflict", statusOf(job).error_message ?? "");
    return sendOutput(service, reply, job, chooseOutput(job, {}));
  });
};
