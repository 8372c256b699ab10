import { IsoglotError } from "@isoglot/model";
import { briefOf, JobBriefSchema, type Retry, readOwnJob, retryJob, STORED } from "@isoglot/queue/jobs";
import { z } from "zod";
import type { Routes } from "../api.js";
import { allowEmptyBody } from "../empty-body.js";
import { type Upload, withUpload } from "../receive-upload.js";
import { ERRORS, IdParams, OrderFields } from "../schemas.js";
import { orderOfForm } from "./submit.js";

const RetryBody = z
  .strictObject({
    files: z.array(z.number().int().min(0)).optional().describe("Places in the job's files, from 0"),
    settings: OrderFields.settings,
    model: OrderFields.model.nullable(),
    glossary: OrderFields.glossary.nullable(),
  })
  .nullish()
  .describe(
    "null takes an option away. As a form, it may also hold a `file` that replaces the one in `files`, and `without` fields that name model or glossary",
  );

function retryOfForm(upload: Upload): Retry {
  const fields = new Map(upload.fields);
  const named = fields.get("files")?.join(",");
  const without = fields.get("without") ?? [];
  for (const own of ["files", "without"]) fields.delete(own);
  if (named && !/^\s*\d+(\s*,\s*\d+)*\s*$/.test(named))
    throw new IsoglotError("usage", "`files` holds places in the job's files, such as 0,2.");
  const { to, webhook, ...change } = orderOfForm({ ...upload, fields });
  if (to || webhook) throw new IsoglotError("usage", "A retry keeps the job's languages and webhook.");
  const dropped = (["model", "glossary"] as const).flatMap((name) =>
    without.includes(name) ? [[name, null]] : [],
  );
  const [file, ...more] = upload.files;
  if (more.length > 0) throw new IsoglotError("usage", "A retry replaces one file.");
  const replacement = file && { upload: file, key: STORED.source(upload.id, 0) };
  return {
    files: named ? named.split(",").map(Number) : undefined,
    change: { ...change, ...Object.fromEntries(dropped), replacement },
  };
}

export const retryRoutes: Routes = (api, service) => {
  allowEmptyBody(api);
  const schema = {
    tags: ["jobs"],
    summary: "Run again what did not come out whole, or chosen files with other options",
    params: IdParams,
    body: RetryBody,
    response: { 200: JobBriefSchema, ...ERRORS },
  };

  api.post("/v1/jobs/:id/retry", { schema }, async (request) => {
    const readJob = () => readOwnJob(service.redis, request.owner, request.params.id);
    const job = await readJob();
    if (request.isMultipart()) {
      const retry = async (upload: Upload) => {
        await retryJob(service, job, retryOfForm(upload));
        await service.store.remove(upload.id);
      };
      await withUpload(service, request, retry, { needsFile: false });
    } else {
      const { files, ...change } = request.body ?? {};
      await retryJob(service, job, { files, change });
    }
    return briefOf(await readJob());
  });
};
