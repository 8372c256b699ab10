import { IsoglotError } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import type { Service } from "@isoglot/queue";
import { type CheckedOrder, checkOrder, type OrderRequest } from "@isoglot/queue";
import {
  briefOf,
  idempotencyClaim,
  JobBriefSchema,
  readOwnJob,
  reserveJob,
  submitJob,
} from "@isoglot/queue/jobs";
import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import type { Routes } from "../api.js";
import { type Upload, withUpload } from "../receive-upload.js";
import {
  ERRORS,
  FolderFields,
  IdempotencyHeaders,
  orderOf,
  REMOTE_SETTINGS,
  WebhookField,
} from "../schemas.js";

const binary = z.string().meta({ format: "binary" });

/** For the OpenAPI document alone: the body is streamed, and checked as it ends. */
const UploadForm = z.object({
  file: z.array(binary).describe("A name may hold folders, which the zip of the results keeps"),
  to: z.string().describe("Target languages, separated by commas"),
  model: z.string().optional(),
  glossary: binary.optional(),
  webhook: WebhookField,
  settings: z.string().optional().describe("A JSON object of settings, instead of a field for each"),
  ...Object.fromEntries(
    Object.entries(REMOTE_SETTINGS).map(([key, { description }]) => [
      key,
      z.string().optional().describe(description),
    ]),
  ),
});

function parseSettings(text = "{}"): Record<string, unknown> {
  try {
    return z.record(z.string(), z.unknown()).parse(JSON.parse(text));
  } catch {
    throw new IsoglotError("usage", "The field `settings` must be a JSON object.");
  }
}

export function orderOfForm({ fields, glossary }: Upload): OrderRequest {
  const given = [...fields].map(([name, values]) => [name, values.filter(Boolean).join(",")] as const);
  // A browser sends an empty field for a choice that was not made.
  const { to, model, webhook, settings, ...rest } = Object.fromEntries(given.filter(([, value]) => value));
  return { to, model, webhook, glossary, settings: { ...parseSettings(settings), ...rest } };
}

async function accept(
  service: Service,
  request: FastifyRequest,
  reply: FastifyReply,
  checked: CheckedOrder,
  { id, files, digest }: Pick<Upload, "id" | "files" | "digest">,
) {
  const { owner } = request;
  const key = request.headers["idempotency-key"]?.toString();
  const { order, attachments } = checked;
  const fingerprint = key && sha256(JSON.stringify([order, attachments?.glossary, files, digest]));
  const claim = key ? idempotencyClaim(owner, key) : undefined;
  const holder = await submitJob(service, { id, owner, files, fingerprint, claim, ...checked });
  const job = await readOwnJob(service.redis, owner, holder);
  if (job.spec.fingerprint !== fingerprint) {
    throw new IsoglotError("conflict", "This Idempotency-Key was used for a different request.");
  }
  reply.status(202).header("location", `/v1/jobs/${holder}`);
  return briefOf(job);
}

export const submitRoutes: Routes = (api, service) => {
  const accepted = {
    tags: ["jobs"],
    headers: IdempotencyHeaders,
    response: { 202: JobBriefSchema, ...ERRORS },
  };

  api.post(
    "/v1/jobs",
    {
      schema: {
        ...accepted,
        summary: "Upload files to translate",
        consumes: ["multipart/form-data"],
        body: UploadForm,
      },
      attachValidation: true,
    },
    (request, reply) =>
      withUpload(service, request, async (upload) =>
        accept(service, request, reply, await checkOrder(service.settings, orderOfForm(upload)), upload),
      ),
  );

  api.post(
    "/v1/batches",
    {
      schema: {
        ...accepted,
        summary: "Translate a folder on the server",
        body: z.strictObject(FolderFields),
      },
    },
    async (request, reply) => {
      const checked = await checkOrder(service.settings, orderOf(request.body));
      return accept(service, request, reply, checked, { id: await reserveJob(service), files: [] });
    },
  );
};
