import { useInfiniteQuery } from "@tanstack/react-query";
import { FileUp, Inbox } from "lucide-react";
import { requestJson } from "../api/request";
import type { JobBrief, Options } from "../api/types";
import { causeOf } from "../problems/word-problem";
import { jobLink } from "../shell/route";
import { Button } from "../ui/buttons";
import { FileIcon } from "../ui/file-icon";
import { Empty, Loaded, Notice, ProgressBar } from "../ui/states";
import { counted, formatMoment, formatRelative, languageNames } from "../wording";
import { JobActions } from "./job-actions";
import { describeWaiting, isUnfinished, StatusBadge, titleOf } from "./status";

const PAGE_SIZE = 25;
const POLL_MS = { busy: 1000, idle: 15_000 };

function JobRow({ job }: { job: JobBrief }) {
  return (
    <li className="linked">
      <FileIcon name={titleOf(job)} kind={job.files.length === 1 ? "file" : "folder"} />
      <div className="grow">
        <a className="clipped name" href={jobLink(job.id)}>
          <bdi>{titleOf(job)}</bdi>
        </a>
        <small className="clipped">
          {languageNames(job.to)} ·{" "}
          <time title={formatMoment(job.created)}>{formatRelative(job.created)}</time>
          {job.schedule && " · scheduled"}
          {!!job.warnings && ` · ${counted(job.warnings, "warning")}`}
          {job.error && ` · ${causeOf(job.error)}`}
          {job.waiting && ` · ${describeWaiting(job.waiting)}`}
          {job.restored && " · originals restored"}
        </small>
      </div>
      {job.status === "running" && <ProgressBar share={job.progress} label="Progress" />}
      <StatusBadge status={job.status} />
      <JobActions job={job} inList />
    </li>
  );
}

export function JobsScreen({ options }: { options: Options }) {
  const query = useInfiniteQuery({
    queryKey: ["jobs"],
    queryFn: ({ pageParam: before, signal }) =>
      requestJson<{ jobs: JobBrief[]; next?: string }>("jobs", {
        query: { limit: PAGE_SIZE, before },
        signal,
      }),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: ({ next }) => next,
    refetchInterval: ({ state }) =>
      state.data?.pages.some(({ jobs }) => jobs.some(isUnfinished)) ? POLL_MS.busy : POLL_MS.idle,
  });
  const hours = options.limits.resultHours;
  const jobs = query.data?.pages.flatMap((page) => page.jobs) ?? [];

  return (
    <div className="stack roomy">
      <header className="heading">
        <div>
          <h1>Jobs</h1>
          <p className="muted">
            Results are kept for {hours % 24 === 0 ? counted(hours / 24, "day") : counted(hours, "hour")}.
          </p>
        </div>
        <a className="button primary" href="#/files">
          <FileUp />
          Translate files
        </a>
      </header>
      {query.data && query.error && (
        <Notice tone="error">This list may be out of date. {query.error.message}</Notice>
      )}
      <div className="card">
        <Loaded query={query}>
          {() =>
            jobs.length === 0 ? (
              <Empty icon={Inbox} title="No jobs yet">
                <p>
                  Drop a file anywhere on this page. It shows up here with its progress, ready to review and
                  download.
                </p>
              </Empty>
            ) : (
              <ul className="list jobs" aria-label="Jobs">
                {jobs.map((job) => (
                  <JobRow key={job.id} job={job} />
                ))}
              </ul>
            )
          }
        </Loaded>
      </div>
      {query.hasNextPage && (
        <Button className="centred" busy={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
          Show older jobs
        </Button>
      )}
    </div>
  );
}
