// Ties the segments of an output to what its pages show.
import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { jobPath, requestJson } from "../api/request";
import type { OutputAddress, SegmentBox, SegmentPage } from "../api/types";
import type { Segment } from "../editor/segments";

export type Side = "source" | "result";

/** A segment by its id, or else a place such as "slide 4". */
export interface Spot {
  segment?: string;
  place?: string;
}

/** An output, as far as its pages are concerned. */
export interface Viewed {
  address: OutputAddress;
  page?: SegmentPage;
  hasResult: boolean;
  isBilingual: boolean;
  /** Counts the times that the job was run. */
  attempt: number;
}

/** What one side needs to outline a spot, and to tell what was clicked. */
export interface Pointing {
  side: Side;
  segments: readonly Segment[];
  /** Where the layout knows them. Without any, a segment is found by its words. */
  boxes: readonly SegmentBox[];
  spot?: Spot;
  onChoose(segment: string): void;
}

/** In shares of a page's width and height. */
export interface Outline {
  page: number;
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const NO_SEGMENTS: readonly Segment[] = [];
const NO_BOXES: readonly SegmentBox[] = [];

export const hasBoxes = (mime = "") => /^(image\/(?!svg)|application\/pdf$)/.test(mime);

export const hasPages = (mime = "") =>
  hasBoxes(mime) || /officedocument|opendocument|msword|ms-(word|excel|powerpoint)/.test(mime);

export function pageOfPlace(place = ""): number | undefined {
  const number = /^(?:slide|page) (\d+)/i.exec(place)?.[1];
  return number ? Number(number) : undefined;
}

export function pageOfSpot({ spot, segments, boxes }: Pointing): number | undefined {
  const place = spot?.place ?? segments.find(({ id }) => id === spot?.segment)?.place;
  return boxes.find(({ segment }) => segment === spot?.segment)?.page ?? pageOfPlace(place);
}

/** The smallest of the outlines around a point. */
export function outlineAt<Found extends Outline>(
  outlines: readonly Found[],
  x: number,
  y: number,
): Found | undefined {
  const areaOf = ({ left, top, right, bottom }: Outline) => (right - left) * (bottom - top);
  return outlines
    .filter(({ left, top, right, bottom }) => x >= left && x <= right && y >= top && y <= bottom)
    .sort((a, b) => areaOf(a) - areaOf(b))[0];
}

export function usePointing(
  viewed: Viewed,
  onChoose: Pointing["onChoose"],
  spot?: Spot,
): Record<Side, Pointing> {
  const { address, page, attempt, isBilingual, hasResult } = viewed;
  const { job, file, to } = address;
  const { data: boxes = NO_BOXES } = useQuery({
    queryKey: ["boxes", job, file, attempt, hasResult],
    queryFn: async () =>
      (await requestJson<{ boxes: SegmentBox[] }>(jobPath(job, "/boxes"), { query: { file, to } })).boxes,
    enabled: hasBoxes(page?.mime),
    staleTime: Infinity,
  });
  const segments = page?.segments ?? NO_SEGMENTS;
  return useMemo(
    () => ({
      source: { side: "source", segments, boxes, spot, onChoose },
      // A translation is set where its source stood, unless both are shown.
      result: { side: "result", segments, boxes: isBilingual ? NO_BOXES : boxes, spot, onChoose },
    }),
    [segments, boxes, spot, onChoose, isBilingual],
  );
}
