import { useMutation, useQuery } from "@tanstack/react-query";
import { Undo2 } from "lucide-react";
import { useState } from "react";
import { jobPath, request, requestJson } from "../api/request";
import type { JobView, ScheduleView } from "../api/types";
import { SCHEDULES } from "../folders/schedules";
import { causeOf } from "../problems/word-problem";
import { Button } from "../ui/buttons";
import { Confirm } from "../ui/dialog";
import { Checkbox } from "../ui/fields";
import { Notice } from "../ui/states";
import { counted, formatRelative } from "../wording";
import { refreshJob } from "./retry";
import { isUnfinished } from "./status";

interface Restoration {
  restored: string[];
  failed: { path: string; message: string }[];
}

const isWithin = (path: string, folder: string) =>
  path === folder || [`${folder}/`, `${folder}\\`].some((start) => path.startsWith(start));

/** The job's own schedule, and any other that works in place on the same files. */
function wouldOverwrite(
  { id, path, overwrite, paused }: ScheduleView,
  { schedule, folder }: JobView,
): boolean {
  const overlaps = !!folder && (isWithin(path, folder.path) || isWithin(folder.path, path));
  return !paused && (id === schedule || (!!overwrite && overlaps));
}

/** For a job that has replaced files on the server, and kept backups of them. */
export function RestoreOriginals({ job }: { job: JobView }) {
  const [isConfirming, setConfirming] = useState(false);
  const [pauses, setPauses] = useState(true);
  const schedules = useQuery(SCHEDULES);
  const threats = schedules.data?.filter((schedule) => wouldOverwrite(schedule, job)) ?? [];
  const restoring = useMutation({
    async mutationFn() {
      // First, so that none fires between the two.
      for (const { id } of pauses ? threats : []) await request(`schedules/${id}/pause`, { method: "POST" });
      return requestJson<Restoration>(jobPath(job.id, "/restore"), { method: "POST" });
    },
    onSettled: () => Promise.all([refreshJob(job.id), schedules.refetch()]),
  });
  const { restored, failed = [] } = restoring.data ?? {};

  if (job.restored && failed.length === 0) {
    return (
      <Notice tone="info">
        <span role="status">
          The originals were restored {formatRelative(job.restored)}
          {restored && ` (${counted(restored.length, "file")})`}.
          {threats.length > 0 && " A schedule will translate them again, unless you pause it under Folders."}
        </span>
      </Notice>
    );
  }
  return (
    <Notice tone={failed.length > 0 ? "error" : "info"}>
      <p>This job has replaced files on the server, and kept backups of them.</p>
      {failed.map(({ path, message }) => (
        <p key={path}>
          <bdi>{path}</bdi> was not restored: {causeOf({ message })}
        </p>
      ))}
      <Button
        icon={Undo2}
        disabled={isUnfinished(job)}
        busy={restoring.isPending || schedules.isLoading}
        onClick={() => setConfirming(true)}
      >
        Restore the originals
      </Button>
      {isConfirming && (
        <Confirm
          title="Restore the originals?"
          action="Restore them"
          decline="Not now"
          onConfirm={restoring.mutate}
          onClose={() => setConfirming(false)}
          choice={
            threats.length > 0 && (
              <Checkbox
                label={`Pause the schedule that would overwrite them again: ${threats.map(({ name, path }) => name ?? path).join(", ")}`}
                checked={pauses}
                onChange={setPauses}
              />
            )
          }
        >
          Each file goes back to what it was before this job. What it holds now is backed up first.
        </Confirm>
      )}
    </Notice>
  );
}
