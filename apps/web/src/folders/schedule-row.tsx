import { useMutation, useQuery } from "@tanstack/react-query";
import { CalendarClock, ChevronDown, Pause, Pencil, Play, Trash2, Zap } from "lucide-react";
import { useRef, useState } from "react";
import { queryClient } from "../api/queries";
import { request, requestJson } from "../api/request";
import type { Options, Run, ScheduleView } from "../api/types";
import { describeCounts, isUnfinished, StatusBadge } from "../jobs/status";
import { causeOf } from "../problems/word-problem";
import { jobLink } from "../shell/route";
import { Button, IconButton } from "../ui/buttons";
import { Confirm } from "../ui/dialog";
import { Loaded } from "../ui/states";
import { formatMoment, formatRelative, languageNames } from "../wording";
import { ScheduleForm } from "./folder-form";
import { describeCron } from "./timing";

function useScheduleAction(path: string, method: "POST" | "DELETE" = "POST") {
  return useMutation({
    mutationFn: () => request(`schedules/${path}`, { method }),
    onSettled: () => queryClient.invalidateQueries({ queryKey: ["schedules"], exact: true }),
  });
}

function describeRun({ status, error, counts }: Run): string {
  return status === "skipped"
    ? "The run before it had not ended."
    : error
      ? causeOf(error)
      : describeCounts(counts);
}

function Runs({ schedule: { id, lastRun } }: { schedule: ScheduleView }) {
  const query = useQuery({
    queryKey: ["runs", id, lastRun],
    queryFn: () => requestJson<{ runs: Run[] }>(`schedules/${id}/runs`),
    placeholderData: (earlier) => earlier,
  });
  return (
    <Loaded query={query}>
      {({ runs }) => (
        <ul className="runs" aria-label="Past runs">
          {runs.length === 0 && <li className="muted">It has not run yet.</li>}
          {runs.map((run) => (
            <li key={run.job ?? run.created}>
              {run.job ? (
                <a href={jobLink(run.job)}>{formatMoment(run.created)}</a>
              ) : (
                formatMoment(run.created)
              )}
              <span className="muted grow">{describeRun(run)}</span>
              <StatusBadge status={run.status} />
            </li>
          ))}
        </ul>
      )}
    </Loaded>
  );
}

export function ScheduleRow({ schedule, options }: { schedule: ScheduleView; options: Options }) {
  const { id, name, path, out, overwrite, to, cron, timeZone, paused, nextRun, lastRun } = schedule;
  const [showsRuns, setShowsRuns] = useState(false);
  const [isConfirming, setConfirming] = useState(false);
  const [isEditing, setEditing] = useState(false);
  const editButton = useRef<HTMLButtonElement>(null);
  const run = useScheduleAction(`${id}/run`);
  const toggle = useScheduleAction(`${id}/${paused ? "resume" : "pause"}`);
  const deletion = useScheduleAction(id, "DELETE");

  return (
    <li className="schedule">
      <span className="file-icon">
        <CalendarClock />
      </span>
      <div className="grow">
        <bdi className="clipped name">{name ?? path}</bdi>
        <small>
          {describeCron(cron)} ({timeZone}) · {languageNames(to)}
          {nextRun && <time title={formatMoment(nextRun)}> · next {formatRelative(nextRun)}</time>}
        </small>
        <small>
          {name && (
            <>
              <bdi>{path}</bdi>,{" "}
            </>
          )}
          {overwrite ? (
            <strong>in place</strong>
          ) : out ? (
            <>
              written to <bdi>{out}</bdi>
            </>
          ) : (
            "written beside the folder"
          )}
        </small>
      </div>
      {paused && <span className="badge neutral">Paused</span>}
      {lastRun && <StatusBadge status={lastRun.status} />}
      <div className="row actions">
        <Button
          icon={Zap}
          busy={run.isPending}
          disabled={lastRun && isUnfinished(lastRun)}
          onClick={() => run.mutate()}
        >
          Run now
        </Button>
        <Button kind="quiet" aria-expanded={showsRuns} onClick={() => setShowsRuns(!showsRuns)}>
          Past runs
          <ChevronDown />
        </Button>
        <IconButton
          icon={paused ? Play : Pause}
          label={paused ? "Resume" : "Pause"}
          busy={toggle.isPending}
          onClick={() => toggle.mutate()}
        />
        <IconButton
          ref={editButton}
          icon={Pencil}
          label="Edit"
          aria-expanded={isEditing}
          onClick={() => setEditing(!isEditing)}
        />
        <IconButton icon={Trash2} label="Delete" onClick={() => setConfirming(true)} />
      </div>
      {isEditing && (
        <ScheduleForm
          {...{ options, schedule }}
          onClose={() => {
            setEditing(false);
            editButton.current?.focus();
          }}
        />
      )}
      {showsRuns && <Runs schedule={schedule} />}
      {isConfirming && (
        <Confirm
          title="Delete this schedule?"
          action="Delete the schedule"
          onConfirm={deletion.mutate}
          onClose={() => setConfirming(false)}
        >
          It will not run again. What it has translated stays on the server.
        </Confirm>
      )}
    </li>
  );
}
