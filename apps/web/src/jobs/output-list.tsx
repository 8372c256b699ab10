import { CircleCheck, Download } from "lucide-react";
import { useState } from "react";
import type { JobView, OutputView } from "../api/types";
import { MendButton } from "../problems/mend-dialog";
import { causeOf, wordProblem } from "../problems/word-problem";
import { jobLink } from "../shell/route";
import { Button, IconButton } from "../ui/buttons";
import { FileIcon } from "../ui/file-icon";
import { Empty, ProgressBar, Waiting } from "../ui/states";
import { counted, languageName } from "../wording";
import { useDownload } from "./download";
import { hasResult, isUnfinished, STAGE_NAMES, StatusBadge } from "./status";

const PAGE_SIZE = 100;

function OutputRow({ job, output }: { job: JobView; output: OutputView }) {
  const { file, input, to, status, progress, report, reason } = output;
  const error = isUnfinished(output) ? undefined : (output.retryError ?? output.error);
  const download = useDownload(job.id, { file, to });
  const warnings = (report?.warnings.length ?? 0) + (output.moreWarnings ?? 0);
  const details = [
    to && languageName(to),
    progress && STAGE_NAMES[progress.stage],
    report && counted(report.segments.total, "segment"),
    warnings > 0 && counted(warnings, "warning"),
    output.output && `written to ${output.output}`,
    error ? wordProblem(error).replace(`${input}: `, "") : reason && causeOf({ message: reason }),
  ];
  return (
    <li className={job.folder ? undefined : "linked"}>
      <FileIcon name={input} />
      <div className="grow">
        {job.folder || !to ? (
          <bdi className="clipped name">{input}</bdi>
        ) : (
          <a className="clipped name" href={jobLink(job.id, { file: String(file), to })}>
            <bdi>{input}</bdi>
          </a>
        )}
        <small>{details.filter(Boolean).join(" · ")}</small>
        {error && <MendButton job={job} output={output} problem={error} />}
      </div>
      {!!progress?.total && (
        <ProgressBar share={progress.done / progress.total} label={STAGE_NAMES[progress.stage]} />
      )}
      <StatusBadge status={status} />
      {!job.folder && (
        <IconButton icon={Download} label={`Download ${input}`} disabled={!hasResult(output)} {...download} />
      )}
    </li>
  );
}

/** What went wrong comes first, where a long list cannot hide it. */
const urgencyOf = ({ status }: OutputView) => ["partial", "failed"].indexOf(status);

export function OutputList({ job }: { job: JobView }) {
  const [shown, setShown] = useState(PAGE_SIZE);
  const outputs = isUnfinished(job)
    ? job.outputs
    : job.outputs.toSorted((a, b) => urgencyOf(b) - urgencyOf(a));
  if (outputs.length === 0) {
    if (isUnfinished(job)) return <Waiting>Looking through the folder…</Waiting>;
    if (job.status !== "done") return null;
    return (
      <Empty icon={CircleCheck} title="Nothing new to translate">
        <p>The folder holds no file that lacks a current translation.</p>
      </Empty>
    );
  }
  return (
    <>
      <ul className="card list" aria-label="Files">
        {outputs.slice(0, shown).map((output) => (
          <OutputRow key={`${output.file ?? output.input}/${output.to}`} job={job} output={output} />
        ))}
      </ul>
      {outputs.length > shown && (
        <Button className="centred" onClick={() => setShown(shown + PAGE_SIZE)}>
          Show more files
        </Button>
      )}
    </>
  );
}
