import { useMutation } from "@tanstack/react-query";
import { CircleStop, Download, RotateCw, Trash2 } from "lucide-react";
import { useState } from "react";
import { queryClient } from "../api/queries";
import { jobPath, request } from "../api/request";
import type { JobBrief } from "../api/types";
import { discardEdits } from "../editor/outbox";
import { navigate } from "../shell/route";
import { Button, IconButton } from "../ui/buttons";
import { Confirm } from "../ui/dialog";
import { useDownload } from "./download";
import { hasResult, isUnfinished, titleOf } from "./status";

function useJobAction(id: string, action: "cancel" | "retry") {
  const { mutate, isPending } = useMutation({
    mutationFn: () => request(jobPath(id, `/${action}`), { method: "POST" }),
    onSettled: () =>
      Promise.all([["jobs"], ["job", id]].map((queryKey) => queryClient.invalidateQueries({ queryKey }))),
  });
  return { onClick: () => mutate(), busy: isPending };
}

async function deleteJob(id: string): Promise<void> {
  await request(jobPath(id), { method: "DELETE" });
  discardEdits({ job: id });
  await queryClient.invalidateQueries({ queryKey: ["jobs"], refetchType: "all" });
  navigate("#/jobs");
  queryClient.removeQueries({ queryKey: ["job", id] });
}

/** In a list the buttons show only their icons. */
export function JobActions({ job, inList }: { job: JobBrief; inList?: boolean }) {
  const [isConfirming, setConfirming] = useState(false);
  const deletion = useMutation({ mutationFn: () => deleteJob(job.id) });
  const { translated = 0, partial = 0 } = job.counts ?? {};
  const hasFiles = !job.folder && !isUnfinished(job) && (hasResult(job) || translated + partial > 0);
  const actions = [
    { label: "Cancel", icon: CircleStop, isOffered: isUnfinished(job), ...useJobAction(job.id, "cancel") },
    {
      label: "Retry",
      icon: RotateCw,
      isOffered: !job.schedule && ["failed", "partial", "cancelled"].includes(job.status),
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
        >
          <bdi>{titleOf(job)}</bdi>:{" "}
          {job.folder
            ? "what it has written on the server stays."
            : "its files and edits are removed for good."}
        </Confirm>
      )}
    </div>
  );
}
