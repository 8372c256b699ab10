import { ReportSchema } from "@isoglot/queue/jobs";
import { detectLanguage } from "@isoglot/text/language";
import { z } from "zod";
import { type Routes, signalOf } from "../api.js";
import { ERRORS, OrderFields, orderOf } from "../schemas.js";
import { checkTextSize, translateTexts } from "../translate-texts.js";

const Translations = z.object({
  translations: z
    .array(ReportSchema.extend({ text: z.string() }))
    .describe("One for each text in each language, in that order"),
});

const Draft = z
  .string()
  .regex(/^\w{1,64}$/)
  .optional()
  .describe("Names a text that is being typed: requests with the same name share one entry in the history");

const Detection = z.object({
  language: z.string().optional().describe("A BCP 47 tag; absent where the text does not tell"),
  script: z.string().optional(),
  confidence: z.number(),
  reliable: z.boolean(),
});

export const textRoutes: Routes = (api, service) => {
  const tags = ["text"];

  api.post(
    "/v1/translate",
    {
      schema: {
        tags,
        summary: "Translate text at once",
        body: z.strictObject({
          text: z.union([z.string(), z.array(z.string()).min(1)]),
          draft: Draft,
          ...OrderFields,
        }),
        response: { 200: Translations, ...ERRORS },
      },
    },
    async ({ owner, body }, reply) => ({
      translations: await translateTexts(
        service,
        owner,
        [body.text].flat(),
        { ...orderOf(body), draft: body.draft },
        signalOf(reply),
      ),
    }),
  );

  api.post(
    "/v1/detect",
    {
      schema: {
        tags,
        summary: "Tell the language of a text",
        body: z.strictObject({ text: z.string() }),
        response: { 200: Detection, ...ERRORS },
      },
    },
    async ({ body }) => {
      checkTextSize([body.text]);
      return (await detectLanguage(body.text)) ?? { confidence: 0, reliable: false };
    },
  );
};
