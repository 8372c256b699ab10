import { SETTINGS_BY_KEY, type Setting } from "@isoglot/model";
import { FailureSchema } from "@isoglot/queue/jobs";
import { z } from "zod";

export const MOST_GLOSSARY_MB = 10;

/** Room for a glossary in base64. */
export const JSON_BODY_BYTES = 1.5 * MOST_GLOSSARY_MB * 2 ** 20;

const JSON_TYPES = { list: "array", map: "object" } as const;

function describeSetting({ type, help, choices }: Setting) {
  const items = type === "list" ? { items: { type: "string" } } : {};
  return {
    type: type === "list" || type === "map" ? JSON_TYPES[type] : type,
    description: help,
    enum: choices,
    ...items,
  };
}

/** The JSON schema of each setting that a request may give. The settings table checks them. */
export const REMOTE_SETTINGS = Object.fromEntries(
  [...SETTINGS_BY_KEY].flatMap(([key, setting]) => (setting.remote ? [[key, describeSetting(setting)]] : [])),
);

export const OrderFields = {
  to: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe("Target languages, by code or English name"),
  from: z.string().optional().describe("Source language; detected when absent"),
  model: z.string().optional().describe("One of the models that /v1/options lists"),
  settings: z.record(z.string(), z.unknown()).optional().meta({ properties: REMOTE_SETTINGS }),
  glossary: z
    .object({ name: z.string().describe("Its extension tells the format"), base64: z.base64() })
    .optional(),
};

export const WebhookField = z
  .string()
  .optional()
  .describe("Told when the job ends; its host must be allowed");

export const FolderFields = {
  path: z
    .string()
    .min(1)
    .describe("A folder or file inside the roots; a relative one starts from the first root"),
  out: z.string().min(1).optional().describe("A folder, or a pattern with {locale} {dir} {name} {ext}"),
  overwrite: z.boolean().optional().describe("Translate in place, after making backups"),
  webhook: WebhookField,
  ...OrderFields,
};

const FolderBody = z.object(FolderFields);

/** What `checkOrder` takes, from a JSON body. */
export function orderOf<Body extends Partial<z.infer<typeof FolderBody>>>(body: Body) {
  const { path, out, overwrite, from, settings, to, model, webhook, glossary } = body;
  const folder = path === undefined ? undefined : { path, out, overwrite };
  return { to, model, webhook, glossary, folder, settings: { ...settings, ...(from ? { from } : {}) } };
}

export const IdParams = z.object({ id: z.string() });

export const IdempotencyHeaders = z.looseObject({
  "idempotency-key": z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe("For 24 hours, the same request with this key gives the same job"),
});

export const OutputQuery = {
  file: z.coerce.number().int().min(0).optional().describe("The file's place in the job, from 0"),
  to: z.string().optional(),
};

export const ERRORS = { default: z.object({ error: FailureSchema }) };
