import { useQuery } from "@tanstack/react-query";
import { jobPath, request } from "../api/request";
import type { OutputAddress } from "../api/types";
import { requireSaved } from "../editor/outbox";

export type Side = "source" | "result";

export interface Preview {
  blob: Blob;
  /** Where it is text. */
  text?: string;
  isTruncated: boolean;
  /** Of a picture that comes a page at a time. */
  pages: number;
}

export function usePreview(address: OutputAddress, side: Side, page: number) {
  const { job, file, to } = address;
  return useQuery({
    queryKey: ["preview", job, file, to, side, page],
    async queryFn({ signal }): Promise<Preview> {
      if (side === "result") await requireSaved(address);
      const response = await request(jobPath(job, "/preview"), { query: { file, to, side, page }, signal });
      const blob = await response.blob();
      return {
        blob,
        text: blob.type.startsWith("text/") ? await blob.text() : undefined,
        isTruncated: response.headers.get("isoglot-truncated") === "true",
        pages: Number(response.headers.get("isoglot-pages") ?? 1),
      };
    },
    // A preview can be large, and an edit outdates it: it lasts as long as it is shown.
    gcTime: 0,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
  });
}
