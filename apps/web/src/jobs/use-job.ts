import { useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { queryClient } from "../api/queries";
import { isPassing, jobPath, request, requestJson } from "../api/request";
import type { JobView } from "../api/types";
import { isUnfinished } from "./status";

const RECONNECT_MS = 1500;

/** Server-sent events, read through fetch since EventSource cannot send a key. */
async function readEvents(id: string, signal: AbortSignal, onJob: (job: JobView) => void): Promise<void> {
  const { body } = await request(jobPath(id, "/events"), { signal });
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    // Each event holds the whole job, so only the last counts.
    const data = lines.findLast((line) => line.startsWith("data: "));
    if (data) onJob(JSON.parse(data.slice("data: ".length)));
  }
}

async function follow(
  id: string,
  signal: AbortSignal,
  setCutOff: (isCutOff: boolean) => void,
): Promise<void> {
  while (!signal.aborted) {
    try {
      await readEvents(id, signal, (job) => {
        setCutOff(false);
        queryClient.setQueryData(["job", id], job);
      });
    } catch (error) {
      if (signal.aborted) return;
      // The job is gone, and reading it afresh shows that.
      if (!isPassing(error)) return queryClient.resetQueries({ queryKey: ["job", id] });
      setCutOff(true);
    }
    await new Promise((resume) => setTimeout(resume, RECONNECT_MS));
  }
}

/** A job, kept current while it runs. */
export function useJob(id: string) {
  const query = useQuery({
    queryKey: ["job", id],
    queryFn: ({ signal }) => requestJson<JobView>(jobPath(id), { signal }),
  });
  const [isCutOff, setCutOff] = useState(false);
  const isLive = query.data !== undefined && isUnfinished(query.data);

  useEffect(() => {
    if (!isLive) return;
    const following = new AbortController();
    follow(id, following.signal, setCutOff);
    return () => following.abort();
  }, [id, isLive]);

  return { query, isCutOff: isLive && isCutOff };
}
