import { Columns2, PencilLine } from "lucide-react";
import { lazy, Suspense, useCallback, useMemo } from "react";
import type { JobView, OutputView } from "../api/types";
import { Comparison } from "../compare/comparison";
import type { Viewed } from "../compare/pointing";
import { useSegments } from "../editor/segments";
import { MendButton } from "../problems/mend-dialog";
import { wordProblem } from "../problems/word-problem";
import { jobLink, navigate, redirect } from "../shell/route";
import { AboveTyping } from "../ui/above-typing";
import { Empty, Loaded, Notice, Skeleton } from "../ui/states";
import { BriefTerms } from "./brief-terms";
import { PlacesToCheck } from "./places-to-check";
import { optionsInForce } from "./retry";
import { hasResult, isUnfinished } from "./status";

const Editor = lazy(() => import("../editor/editor"));

const VIEWS = [
  { view: "edit", name: "Review and edit", icon: PencilLine },
  { view: "compare", name: "Before and after", icon: Columns2 },
];

interface OutputReviewProps {
  job: JobView;
  output: OutputView;
  parameters: URLSearchParams;
}

function Failures({ job, output }: Omit<OutputReviewProps, "parameters">) {
  const { error, retryError, editError } = output;
  const problem = retryError ?? error;
  return (
    <>
      {problem && !isUnfinished(output) && (
        <Notice tone="error">
          <p>
            {retryError && !error && "Running it again did not help, so the earlier result stays. "}
            {wordProblem(problem)}
          </p>
          <MendButton {...{ job, output, problem }} />
        </Notice>
      )}
      {editError && (
        <Notice tone="error">The edits cannot be written into the file: {wordProblem(editError)}</Notice>
      )}
    </>
  );
}

/** One file in one language: what to check, and then its segments or its pages. */
export function OutputReview({ job, output, parameters }: OutputReviewProps) {
  const { file = 0, to = "", report } = output;
  const address = useMemo(() => ({ job: job.id, file, to }), [job.id, file, to]);
  const link = useCallback(
    (more: Record<string, string>) => jobLink(job.id, { file: String(file), to, ...more }),
    [job.id, file, to],
  );
  const openSegment = useCallback((segment: string) => navigate(link({ segment })), [link]);
  const view = parameters.get("view") ?? "edit";
  const wanted = useMemo(() => {
    const [segment, place] = [parameters.get("segment") ?? undefined, parameters.get("place") ?? undefined];
    return segment || place ? { segment, place } : undefined;
  }, [parameters]);
  const isLive = isUnfinished(output);
  const segments = useSegments(address, isLive);
  const viewed: Viewed = {
    address,
    page: segments.data,
    hasResult: hasResult(output),
    isBilingual: optionsInForce(job, file).settings.layout === "bilingual",
    attempt: job.attempt,
  };

  function content() {
    if (view !== "compare") {
      // The link forgets what it asked for, so that it works a second time.
      const onShown = () => redirect(link({}));
      return (
        <Loaded query={segments}>
          {(page) => <Editor {...{ viewed, page, isLive, wanted, onShown }} />}
        </Loaded>
      );
    }
    if (hasResult(output)) return <Comparison viewed={viewed} onChoose={openSegment} />;
    return (
      <Empty icon={Columns2} title={isLive ? "Not ready yet" : "There is no result to compare"}>
        {isLive && <p>Both versions appear here as soon as the file is translated.</p>}
      </Empty>
    );
  }

  return (
    <div>
      <AboveTyping>
        <Failures job={job} output={output} />
        <PlacesToCheck job={job} outputs={[output]} />
        {report?.brief && <BriefTerms job={job} address={address} brief={report.brief} />}
      </AboveTyping>
      <div className="stack review">
        <nav className="tabs" aria-label="View">
          {VIEWS.map(({ view: name, name: title, icon: Icon }) => (
            <a key={name} href={link({ view: name })} aria-current={name === view ? "page" : undefined}>
              <Icon />
              {title}
            </a>
          ))}
        </nav>
        <Suspense fallback={<Skeleton />}>{content()}</Suspense>
      </div>
    </div>
  );
}
