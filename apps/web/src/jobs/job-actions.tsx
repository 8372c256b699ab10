import type { ErrorCode } from "@isoglot/model";
import { useMutation } from "@tanstack/react-query";
import { CircleStop, Download, RotateCw, Trash2 } from "lucide-react";
import { useState } from "react";
import { queryClient } from "../api/queries";
import { jobPath, request } from "../api/request";
import type { JobBrief, JobView } from "../api/types";
import { discardEdits } from "../editor/outbox";
import { navigate } from "../shell/route";
import { Button, IconButton } from "../ui/buttons";
import { Confirm } from "../ui/dialog";
import { Checkbox } from "../ui/fields";
import { useDownload } from "./download";
import { refreshJob } from "./retry";
import { hasResult, isUnfinished, titleOf } from "./status";

function useJobAction(id: string, action: "cancel" | "retry") {
  const { mutate, isPending } = useMutation({
    mutationFn: () => request(jobPath(id, `/${action}`), { method: "POST" }),
    onSettled: () => refreshJob(id),
  });
  return { onClick: () => mutate(), busy: isPending };
}

async function deleteJob(id: string, forget: boolean): Promise<void> {
  await request(jobPath(id), { method: "DELETE", query: { forget: forget || undefined } });
  discardEdits({ job: id });
  await queryClient.invalidateQueries({ queryKey: ["jobs"], refetchType: "all" });
  navigate("#/jobs");
  queryClient.removeQueries({ queryKey: ["job", id] });
}

/** An upload that failed for one of these fails the same way for as long as it and its options stay the same. */
const LASTING: readonly ErrorCode[] = [
  "password-required",
  "empty-file",
  "unsupported-format",
  "wrong-format",
  "corrupt-file",
  "syntax-error",
  "unknown-encoding",
  "invalid-glossary",
];

function needsMending(job: JobBrief | JobView): boolean {
  if (job.folder || job.status === "cancelled") return false;
  const isOneFailure = job.status === "failed" && job.files.length === 1;
  const errors =
    "outputs" in job
      ? job.outputs.filter(({ status }) => status !== "translated").map(({ error }) => error)
      : [isOneFailure ? job.error : undefined];
  return errors.every((error) => error && LASTING.includes(error.code));
}

/** In a list the buttons show only their icons. */
export function JobActions({ job, inList }: { job: JobBrief; inList?: boolean }) {
  const [isConfirming, setConfirming] = useState(false);
  const [forgets, setForgets] = useState(false);
  const deletion = useMutation({ mutationFn: () => deleteJob(job.id, forgets) });
  const { translated = 0, partial = 0 } = job.counts ?? {};
  const hasFiles = !job.folder && !isUnfinished(job) && (hasResult(job) || translated + partial > 0);
  const actions = [
    { label: "Cancel", icon: CircleStop, isOffered: isUnfinished(job), ...useJobAction(job.id, "cancel") },
    {
      label: "Retry",
      icon: RotateCw,
      isOffered:
        !job.schedule && ["failed", "partial", "cancelled"].includes(job.status) && !needsMending(job),
      ...useJobAction(job.id, "retry"),
    },
    {
      label: job.files.length * job.to.length > 1 ? "Download all" : "Download",
      icon: Download,
      isOffered: hasFiles,
      ...useDownload(job.id),
    },
  ];

  return (
    <div className="row actions">
      {actions.map(({ label, isOffered, ...action }) => {
        if (!isOffered) return null;
        if (inList) return <IconButton key={label} label={label} {...action} />;
        return (
          <Button key={label} kind={action.icon === Download ? "primary" : "plain"} {...action}>
            {label}
          </Button>
        );
      })}
      <IconButton
        icon={Trash2}
        label="Delete"
        busy={deletion.isPending}
        onClick={() => setConfirming(true)}
      />
      {isConfirming && (
        <Confirm
          title="Delete this job?"
          action="Delete the job"
          onConfirm={deletion.mutate}
          onClose={() => setConfirming(false)}
          choice={
            !job.folder && (
              <Checkbox
                label="Also take its texts out of the translation memory"
                checked={forgets}
                onChange={setForgets}
              />
            )
          }
        >
          <bdi>{titleOf(job)}</bdi>:{" "}
          {job.folder ? "what it has written on the server stays." : "its files are removed for good."}{" "}
          {job.backupRun && !job.restored && "Its originals can then no longer be restored from this page. "}
          {forgets
            ? "Its entry in the history stays."
            : "Its translations and approved edits stay in the translation memory, and are used again. Its entry in the history stays too."}
        </Confirm>
      )}
    </div>
  );
}
