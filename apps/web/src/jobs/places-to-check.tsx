import { describePlacesToCheck, isLoss, isSlight, rankWarnings, type Warning } from "@isoglot/model";
import { useState } from "react";
import type { JobView, OutputView } from "../api/types";
import { MendButton } from "../problems/mend-dialog";
import { isOwnFix, wordProblem } from "../problems/word-problem";
import { jobLink } from "../shell/route";
import { Button } from "../ui/buttons";
import { capitalised, counted, formatNumber, languageName } from "../wording";

/** So many are shown before more are asked for. */
const AT_FIRST = 5;

type Finding = Warning & { output: OutputView };

function linkTo(job: JobView, { output: { file, to }, segment, place }: Finding): string | undefined {
  if (job.folder || !to) return undefined;
  return jobLink(job.id, { file: String(file), to, ...(segment ? { segment } : place && { place }) });
}

function Place({ job, finding, namesFile }: { job: JobView; finding: Finding; namesFile: boolean }) {
  const { output, place, segment, quote, remedy } = finding;
  const file =
    namesFile &&
    [output.input, job.to.length > 1 && output.to && `(${languageName(output.to)})`]
      .filter(Boolean)
      .join(" ");
  const name = file
    ? [file, place].filter(Boolean).join(", ")
    : capitalised(place ?? (segment ? "segment" : ""));
  const link = linkTo(job, finding);
  return (
    <li data-harm={isLoss(finding) ? "loss" : isSlight(finding) ? "slight" : undefined}>
      <div className="grow">
        {name &&
          (link ? (
            <a href={link}>
              <bdi>{name}</bdi>
            </a>
          ) : (
            <bdi className="name">{name}</bdi>
          ))}{" "}
        {wordProblem(finding)}
        {quote && (
          <small className="clipped">
            <bdi>{quote}</bdi>
          </small>
        )}
      </div>
      {remedy?.fixes.some(isOwnFix) && (
        <MendButton job={job} output={output} problem={finding} label="Change and run again" />
      )}
    </li>
  );
}

/** The warnings of some outputs, the worst for a reader first, each leading to its place. */
export function PlacesToCheck({ job, outputs }: { job: JobView; outputs: readonly OutputView[] }) {
  const [shown, setShown] = useState(AT_FIRST);
  const all = outputs.flatMap(
    (output) => output.report?.warnings.map((warning): Finding => ({ ...warning, output })) ?? [],
  );
  const keyOf = ({ output, place, segment, message }: Finding) =>
    [output.file ?? output.input, output.to, place, segment, message].join("/");
  const findings = rankWarnings([...new Map(all.map((finding) => [keyOf(finding), finding])).values()]);
  if (findings.length === 0) return null;
  const namesFile = outputs.length > 1 || !!job.folder;
  const unlisted = outputs.reduce((sum, { moreWarnings = 0 }) => sum + moreWarnings, 0);
  return (
    <section className="card places" aria-label="Places to check">
      <div className="row spread">
        <h2>{(!namesFile && describePlacesToCheck(findings)) || "Worth a look"}</h2>
        <span className="muted">
          {counted(findings.length + unlisted, "warning")}
          {findings.length > 1 && ", the worst first"}
        </span>
      </div>
      <ol>
        {findings.slice(0, shown).map((finding) => (
          <Place key={keyOf(finding)} {...{ job, finding, namesFile }} />
        ))}
      </ol>
      {findings.length > shown && (
        <Button kind="quiet" onClick={() => setShown(shown + 100)}>
          Show more
        </Button>
      )}
      {findings.length <= shown && unlisted > 0 && (
        <p className="muted">
          {formatNumber(unlisted)} more {job.folder ? "are not kept" : "are shown with their segments"}.
        </p>
      )}
    </section>
  );
}
