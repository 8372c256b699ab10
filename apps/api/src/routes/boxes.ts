import type { Box } from "@isoglot/model";
import { regionsInPhoto, turnBox } from "@isoglot/page/geometry";
import type { StoredLayout } from "@isoglot/pipeline";
import { readStoredJson } from "@isoglot/queue";
import { readOwnJob, STORED } from "@isoglot/queue/jobs";
import { z } from "zod";
import type { Routes } from "../api.js";
import { chooseOutput } from "../outputs.js";
import { ERRORS, IdParams, OutputQuery } from "../schemas.js";

const SegmentBox = z.object({
  segment: z.string(),
  page: z.number().describe("From 1"),
  left: z.number(),
  top: z.number(),
  right: z.number(),
  bottom: z.number(),
});
export type SegmentBox = z.infer<typeof SegmentBox>;

const Boxes = z.object({
  boxes: z
    .array(SegmentBox)
    .describe("In a picture's pixels, or a PDF's user space with y negated. Other formats have none"),
});

function boxesOf(layout: StoredLayout | undefined): SegmentBox[] {
  if (layout?.kind !== "page") return [];
  const onPage = (index: number, parts: readonly { segment?: string; box: Box; angle: number }[]) =>
    parts.flatMap(({ segment, box, angle }) =>
      segment ? { segment, page: index + 1, ...turnBox(box, angle) } : [],
    );
  return layout.medium === "pdf"
    ? layout.pages.flatMap(({ index, frames }) => onPage(index, frames))
    : layout.pages.flatMap((page, index) => onPage(index, regionsInPhoto(page)));
}

export const boxRoutes: Routes = (api, { redis, store }) => {
  api.get(
    "/v1/jobs/:id/boxes",
    {
      schema: {
        tags: ["jobs"],
        params: IdParams,
        summary: "Where the segments of a PDF or a picture stand in the original",
        querystring: z.object(OutputQuery),
        response: { 200: Boxes, ...ERRORS },
      },
    },
    async ({ owner, params: { id }, query }) => {
      const { file } = chooseOutput(await readOwnJob(redis, owner, id), query);
      return { boxes: boxesOf(await readStoredJson<StoredLayout>(store, STORED.layout(id, file))) };
    },
  );
};
