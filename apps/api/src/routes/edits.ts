import { findEditFault, IsoglotError, isEmptied, type Segment } from "@isoglot/model";
import { type Service, sharedMemoryOf } from "@isoglot/queue";
import {
  type Edit,
  type Job,
  type OutputName,
  orderInForce,
  readOwnJob,
  retryJob,
  saveEdits,
  UNFINISHED,
} from "@isoglot/queue/jobs";
import { recordReview } from "@isoglot/translator/memory";
import { z } from "zod";
import type { Routes } from "../api.js";
import { chooseOutput } from "../outputs.js";
import { type Review, readReview } from "../review.js";
import { ERRORS, IdParams, OutputQuery } from "../schemas.js";

const MOST_CHARACTERS = 100_000;

const EditRequest = z.strictObject({
  id: z.string(),
  text: z.string().max(MOST_CHARACTERS).nullable().describe("null goes back to the machine's text"),
  approved: z
    .boolean()
    .optional()
    .describe("false keeps the text in the file, and takes it out of the memory"),
  base: z
    .string()
    .optional()
    .describe("The translation that was being looked at. If someone has changed it since, the answer is 409"),
});
type EditRequest = z.infer<typeof EditRequest>;

const EditBody = z.strictObject({ ...OutputQuery, edits: z.array(EditRequest).min(1).max(10_000) });

function checkText({ id, text: source }: Segment, text: string): void {
  const fault = findEditFault(source, text);
  if (!fault) return;
  const cause = isEmptied(source, text)
    ? "A translation cannot be empty."
    : "Its chips differ from the original's.";
  throw new IsoglotError("invalid-translation", {
    message: `The edit of segment "${id}" cannot be used: ${fault}.`,
    remedy: { cause, fixes: [] },
  });
}

/** Typing may replace a machine's text that came in meanwhile. Nothing replaces a person's that was never seen. */
function checkBase({ id, text, base }: EditRequest, { translations, edits }: Review): void {
  const current = translations[id]?.text ?? "";
  if (base === undefined || base === current || text === current) return;
  if (!Object.hasOwn(edits, id) && text !== base) return;
  throw new IsoglotError("conflict", {
    message: `Segment "${id}" has been changed since it was read.`,
    remedy: { cause: "This segment has been changed elsewhere since you saw it.", fixes: [] },
  });
}

function editOf({ id, text, approved }: EditRequest, { stored }: Review): Edit {
  const earlier = stored?.translations[id];
  // With its approval gone, the machine's own text is no edit, and its flags hold again.
  const isMachines = approved === false && earlier?.text === text && earlier.origin !== "approved";
  return text === null || isMachines ? { id } : { id, text, approved };
}

async function updateMemory(
  service: Service,
  job: Job,
  { file, to }: OutputName,
  review: Review,
  edits: readonly Edit[],
) {
  if (!(orderInForce(job, file).settings.memory ?? service.settings.memory)) return;
  const approved = new Map(
    Object.entries(review.translations).flatMap(([id, { text, origin }]) =>
      origin === "approved" ? [[id, text]] : [],
    ),
  );
  for (const { id, text, approved: isApproved = true } of edits) {
    if (text !== undefined && isApproved) approved.set(id, text);
    else approved.delete(id);
  }
  await recordReview(
    { segments: review.segments, approved, changed: edits.map(({ id }) => id) },
    { from: review.document?.from, to, owner: job.spec.owner, memory: sharedMemoryOf(service) },
  );
}

export const editRoutes: Routes = (api, service) => {
  api.patch(
    "/v1/jobs/:id/segments",
    {
      schema: {
        tags: ["jobs"],
        params: IdParams,
        summary: "Edit translations: the file is rendered again, and the edits enter the memory as approved",
        body: EditBody,
        response: { 200: z.object({ saved: z.number() }), ...ERRORS },
      },
    },
    async ({ owner, params: { id }, body }) => {
      // Where another request saves first, this one is judged again by what that one wrote.
      for (;;) {
        const job = await readOwnJob(service.redis, owner, id);
        const name = chooseOutput(job, body);
        const review = await readReview(service, id, name);
        if (!review.document) throw new IsoglotError("conflict", "The file has not been read yet.");
        const segments = new Map(review.segments.map((segment) => [segment.id, segment]));
        const edits = body.edits.map((request) => {
          const segment = segments.get(request.id);
          if (!segment) throw new IsoglotError("not-found", `There is no segment "${request.id}".`);
          if (request.text !== null) checkText(segment, request.text);
          checkBase(request, review);
          return editOf(request, review);
        });
        // A text that came approved from the memory was never put to the machine.
        const needsMachine = edits.some(
          (edit) => edit.text === undefined && review.stored?.translations[edit.id]?.origin === "approved",
        );
        if (needsMachine && UNFINISHED.includes(job.status))
          throw new IsoglotError(
            "conflict",
            "The machine can be asked for this segment once the job has ended.",
          );
        if (!(await saveEdits(service, job, name, edits))) continue;
        await updateMemory(service, job, name, review, edits);
        if (needsMachine)
          await retryJob(service, await readOwnJob(service.redis, owner, id), { files: [name.file] });
        return { saved: edits.length };
      }
    },
  );
};
