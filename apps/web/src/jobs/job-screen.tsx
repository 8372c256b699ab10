import { ChevronLeft, SearchX } from "lucide-react";
import { ServiceError } from "../api/request";
import type { JobView, OutputView } from "../api/types";
import { MendButton } from "../problems/mend-dialog";
import { wordProblem } from "../problems/word-problem";
import { jobLink } from "../shell/route";
import { Empty, Loaded, Notice, ProgressBar } from "../ui/states";
import {
  counted,
  describeUsage,
  formatMoment,
  formatRelative,
  languageName,
  languageNames,
} from "../wording";
import { JobActions } from "./job-actions";
import { JobOptions } from "./job-options";
import { OutputDownload, SidecarDownloads } from "./output-downloads";
import { OutputList } from "./output-list";
import { OutputReview } from "./output-review";
import { PlacesToCheck } from "./places-to-check";
import { RestoreOriginals } from "./restore-originals";
import { describeCounts, describeWaiting, isUnfinished, STAGE_NAMES, StatusBadge, titleOf } from "./status";
import { useJob } from "./use-job";

function factsOf(job: JobView, output: OutputView | undefined): string {
  const report = output?.report;
  // A job counts all its tries, and a report only the last.
  const usage = (job.outputs.length > 1 && report?.usage) || job.usage;
  const targets = languageNames(output?.to ? [output.to] : job.to);
  const facts = [
    report?.from ? `${languageName(report.from)} → ${targets}` : `Into ${targets}`,
    !output && describeCounts(job.counts),
    report && (report.model ?? report.provider),
    describeUsage(usage),
    !!report?.segments.remembered && `${counted(report.segments.remembered, "segment")} from memory`,
  ];
  return facts.filter(Boolean).join(" · ");
}

function JobProgress({ job }: { job: JobView }) {
  const stage = job.waiting
    ? "Waiting"
    : job.stage
      ? STAGE_NAMES[job.stage]
      : job.status === "queued"
        ? "Waiting for a worker"
        : "Working";
  return (
    <div className="job-progress">
      <span role="status">{stage}…</span>
      <span className="muted">{Math.floor(job.progress * 100)}%</span>
      <ProgressBar share={job.progress} label="Progress of the job" />
    </div>
  );
}

function chosenOutput({ folder, outputs }: JobView, parameters: URLSearchParams): OutputView | undefined {
  if (folder) return undefined;
  if (outputs.length === 1) return outputs[0];
  return outputs.find(
    ({ file, to }) => String(file) === parameters.get("file") && to === parameters.get("to"),
  );
}

function Job({
  job,
  parameters,
  isCutOff,
}: {
  job: JobView;
  parameters: URLSearchParams;
  isCutOff: boolean;
}) {
  const output = chosenOutput(job, parameters);
  const isPart = output !== undefined && job.outputs.length > 1;
  return (
    <div className="stack roomy">
      <header>
        <a className="back" href={isPart ? jobLink(job.id) : "#/jobs"}>
          <ChevronLeft />
          {isPart ? "All files of this job" : "Jobs"}
        </a>
        <div className="heading">
          <div>
            <div className="row title">
              <h1>
                <bdi>{output?.input ?? titleOf(job)}</bdi>
              </h1>
              <StatusBadge status={isPart ? output.status : job.status} />
            </div>
            <p className="muted">
              {factsOf(job, output)}
              {job.expires && (
                <time title={formatMoment(job.expires)}> · expires {formatRelative(job.expires)}</time>
              )}
            </p>
          </div>
          <div className="row">
            {output && <SidecarDownloads job={job.id} output={output} />}
            {isPart ? <OutputDownload job={job.id} output={output} /> : <JobActions job={job} />}
          </div>
        </div>
        <JobOptions job={job} output={output} />
      </header>
      {isUnfinished(isPart ? output : job) && <JobProgress job={job} />}
      {isCutOff && (
        <Notice tone="warning">The connection to the service is lost. The page keeps trying.</Notice>
      )}
      {job.waiting && <Notice tone="warning">{describeWaiting(job.waiting)}</Notice>}
      {job.error &&
        !output?.error &&
        !job.outputs.some(({ error }) => error?.message === job.error?.message) && (
          <Notice tone="error">
            <p>{wordProblem(job.error)}</p>
            <MendButton job={job} problem={job.error} />
          </Notice>
        )}
      {job.backupRun && <RestoreOriginals job={job} />}
      {output ? (
        <OutputReview key={`${output.file}/${output.to}`} job={job} output={output} parameters={parameters} />
      ) : (
        <>
          <PlacesToCheck job={job} outputs={job.outputs} />
          <OutputList job={job} />
        </>
      )}
    </div>
  );
}

export function JobScreen({ id, parameters }: { id: string; parameters: URLSearchParams }) {
  const { query, isCutOff } = useJob(id);
  if (query.error instanceof ServiceError && query.error.status === 404) {
    return (
      <Empty icon={SearchX} title="This job is gone">
        <p>It was deleted or has expired, or it belongs to another API key.</p>
        <a className="button plain" href="#/jobs">
          See all jobs
        </a>
      </Empty>
    );
  }
  return (
    <Loaded query={query}>{(job) => <Job job={job} parameters={parameters} isCutOff={isCutOff} />}</Loaded>
  );
}
