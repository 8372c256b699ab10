import { findLostSpans } from "@isoglot/model";
import { queryOptions, useQuery } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import { queryClient } from "../api/queries";
import { jobPath, requestJson } from "../api/request";
import type { OutputAddress, SegmentPage } from "../api/types";

export type Segment = SegmentPage["segments"][number];

const PAGE_SIZE = 50_000;

const keyOf = ({ job, file, to }: OutputAddress) => ["segments", job, file, to];

async function readSegments({ job, file, to }: OutputAddress, signal: AbortSignal): Promise<SegmentPage> {
  const read = (offset: number) =>
    requestJson<SegmentPage>(jobPath(job, "/segments"), {
      query: { file, to, offset, limit: PAGE_SIZE },
      signal,
    });
  const whole = await read(0);
  for (let offset = PAGE_SIZE; offset < whole.total; offset += PAGE_SIZE) {
    whole.segments = whole.segments.concat((await read(offset)).segments);
  }
  return whole;
}

const queryOf = (address: OutputAddress) =>
  queryOptions({ queryKey: keyOf(address), queryFn: ({ signal }) => readSegments(address, signal) });

/** What `useSegments` has read further up, as it is at this very rendering. */
export const useLatestSegments = (address: OutputAddress) =>
  useQuery({ ...queryOf(address), enabled: false }).data;

/** All the segments of an output, read again and again while it is being made: the more there are, the less often. */
export function useSegments(address: OutputAddress, isLive: boolean) {
  const query = useQuery({
    ...queryOf(address),
    refetchInterval: ({ state }) =>
      isLive || state.error || state.data?.rendering ? 700 + (state.data?.total ?? 0) / 5 : false,
  });

  const wasLive = useRef(isLive);
  useEffect(() => {
    // A reading that began before the end would be the last, and would lack the last translations.
    if (wasLive.current && !isLive) readAgain(address);
    wasLive.current = isLive;
  });

  // Edits change a job's warnings and status, once they are in its file.
  const rendered = query.data && !query.data.rendering ? query.data.revision : undefined;
  useEffect(() => {
    if (rendered) queryClient.invalidateQueries({ queryKey: ["job", address.job] });
  }, [rendered, address.job]);
  return query;
}

export async function readAgain(address: OutputAddress): Promise<void> {
  const queryKey = keyOf(address);
  await queryClient.cancelQueries({ queryKey }, { revert: false, silent: true });
  await queryClient.invalidateQueries({ queryKey });
}

/** Shows what the service now holds, without reading it all again. */
export function noteSaved(address: OutputAddress, edits: readonly { id: string; text: string }[]): void {
  const queryKey = keyOf(address);
  const texts = new Map(edits.map(({ id, text }) => [id, text]));
  function edited(segment: Segment): Segment {
    const translation = texts.get(segment.id);
    if (translation === undefined) return segment;
    const lost = findLostSpans(segment.source, translation);
    return { ...segment, translation, origin: "approved", edited: true, warnings: lost && [lost] };
  }
  // A reading that is under way may be from before the edit.
  if (queryClient.isFetching({ queryKey })) readAgain(address);
  queryClient.setQueryData<SegmentPage>(
    queryKey,
    (page) => page && { ...page, rendering: true, segments: page.segments.map(edited) },
  );
}
