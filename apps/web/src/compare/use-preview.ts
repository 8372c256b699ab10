import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useRef } from "react";
import { jobPath, request } from "../api/request";
import { requireSaved } from "../editor/outbox";
import type { Side, Viewed } from "./pointing";

export interface Preview {
  blob: Blob;
  /** Where it is text. */
  text?: string;
  isTruncated: boolean;
  /** Of a picture that comes a page at a time. */
  pages: number;
  page: number;
  /** In pixels, where the picture has been made smaller. */
  fullWidth?: number;
}

/** A result is fetched again whenever edits have been rendered into it, and the earlier one shown meanwhile. */
export function usePreview(viewed: Viewed, side: Side, page: number, { needsEdits = false } = {}) {
  const { address, attempt, hasResult } = viewed;
  const { job, file, to } = address;
  const rendered = useRef(0);
  if (viewed.page && !viewed.page.rendering) rendered.current = viewed.page.revision;
  return useQuery({
    queryKey: ["preview", job, file, to, side, page, attempt, side === "result" && rendered.current],
    enabled: side === "source" || hasResult,
    placeholderData: keepPreviousData,
    async queryFn({ signal }): Promise<Preview> {
      if (side === "result" && needsEdits) await requireSaved(address);
      const response = await request(jobPath(job, "/preview"), { query: { file, to, side, page }, signal });
      const blob = await response.blob();
      return {
        blob,
        text: blob.type.startsWith("text/") ? await blob.text() : undefined,
        isTruncated: response.headers.get("isoglot-truncated") === "true",
        pages: Number(response.headers.get("isoglot-pages") ?? 1),
        page,
        fullWidth: Number(response.headers.get("isoglot-width")) || undefined,
      };
    },
    // A preview can be large, and an edit outdates it: it lasts as long as it is shown.
    gcTime: 0,
    staleTime: side === "source" ? Infinity : 0,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
  });
}
