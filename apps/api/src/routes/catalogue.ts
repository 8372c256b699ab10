import { resolve } from "node:path";
import { listLanguages } from "@isoglot/model";
import { allFormats } from "@isoglot/pipeline";
import { readVersion } from "@isoglot/platform/version";
import type { Service } from "@isoglot/queue";
import { offeredModels, withOrderSession } from "@isoglot/queue";
import { listStyles } from "@isoglot/translator";
import { z } from "zod";
import type { Routes } from "../api.js";
import { MOST_FILES } from "../receive-upload.js";
import { ERRORS } from "../schemas.js";
import { MOST_CHARACTERS } from "../translate-texts.js";

const Formats = z.object({
  formats: z.array(
    z.object({ mime: z.string(), name: z.string(), extensions: z.array(z.string()), queue: z.string() }),
  ),
});

const Languages = z.object({
  languages: z.array(
    z.object({
      tag: z.string(),
      name: z.string(),
      nativeName: z.string(),
      script: z.string(),
      direction: z.enum(["ltr", "rtl"]),
    }),
  ),
});

const Options = z.object({
  version: z.string(),
  engine: z
    .object({ provider: z.string(), model: z.string().optional(), notice: z.string().optional() })
    .optional()
    .describe("What translates when a request names no model; absent where nothing is set up"),
  models: z.array(z.string()),
  styles: z.array(z.string()),
  defaults: z.object({ to: z.array(z.string()), from: z.string().optional(), style: z.string().optional() }),
  roots: z.array(z.string()).describe("Where batches and schedules may work"),
  limits: z.object({
    uploadMb: z.number(),
    files: z.number(),
    characters: z.number(),
    resultHours: z.number(),
  }),
});
export type Options = z.infer<typeof Options>;

export async function optionsOf(service: Service): Promise<Options> {
  const { settings } = service;
  const engine = await withOrderSession(
    service,
    { order: { to: [], settings: {} }, owner: undefined },
    (session) =>
      session.translator().then(
        (translator) => translator.engine,
        () => undefined,
      ),
  );
  return {
    version: readVersion(),
    engine,
    models: offeredModels(settings),
    styles: listStyles(settings).map(({ name }) => name),
    defaults: { to: [...(settings.to ?? [])], from: settings.from, style: settings.style },
    roots: (settings.service.roots ?? []).map((root) => resolve(root)),
    limits: {
      uploadMb: settings.service.max_upload_mb,
      files: MOST_FILES,
      characters: MOST_CHARACTERS,
      resultHours: settings.service.result_ttl_hours,
    },
  };
}

export const catalogueRoutes: Routes = (api, service) => {
  const about = <Schema extends z.ZodType>(summary: string, schema: Schema) => ({
    schema: { tags: ["service"], summary, response: { 200: schema, ...ERRORS } },
  });

  api.get("/v1/formats", about("The formats that can be translated", Formats), async () => ({
    formats: allFormats().map(({ mime, name, extensions, workload }) => ({
      mime,
      name,
      extensions: [...extensions],
      queue: workload ?? "documents",
    })),
  }));

  api.get("/v1/languages", about("Languages; any other BCP 47 tag is accepted too", Languages), async () => ({
    languages: listLanguages(),
  }));

  api.get("/v1/options", about("What a request may choose, and the limits", Options), () =>
    optionsOf(service),
  );
};
