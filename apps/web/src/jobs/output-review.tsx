import { Columns2, PencilLine } from "lucide-react";
import { lazy, Suspense } from "react";
import type { JobView, OutputView } from "../api/types";
import { Comparison } from "../compare/comparison";
import { jobLink } from "../shell/route";
import { Empty, Notice, Skeleton } from "../ui/states";
import { hasResult, isUnfinished } from "./status";

const Editor = lazy(() => import("../editor/editor"));

const VIEWS = [
  { view: "edit", name: "Review and edit", icon: PencilLine },
  { view: "compare", name: "Before and after", icon: Columns2 },
];

interface OutputReviewProps {
  job: JobView;
  output: OutputView;
  view: string;
}

/** One file in one language: its segments, or its pages. */
export function OutputReview({ job, output, view }: OutputReviewProps) {
  const address = { job: job.id, file: output.file ?? 0, to: output.to ?? "" };
  const link = (name: string) => jobLink(job.id, { file: String(address.file), to: address.to, view: name });
  const error = output.error?.message === job.error?.message ? undefined : output.error;

  function content() {
    if (view !== "compare") return <Editor address={address} output={output} />;
    if (hasResult(output)) return <Comparison address={address} from={output.report?.from} />;
    return (
      <Empty icon={Columns2} title={isUnfinished(output) ? "Not ready yet" : "There is no result to compare"}>
        {isUnfinished(output) && <p>Both versions appear here as soon as the file is translated.</p>}
      </Empty>
    );
  }

  return (
    <div className="stack">
      <nav className="tabs" aria-label="View">
        {VIEWS.map(({ view: name, name: title, icon: Icon }) => (
          <a key={name} href={link(name)} aria-current={name === view ? "page" : undefined}>
            <Icon />
            {title}
          </a>
        ))}
      </nav>
      {error && <Notice tone="error">{error.message}</Notice>}
      {output.editError && (
        <Notice tone="error">The edits cannot be written into the file: {output.editError.message}</Notice>
      )}
      <Suspense fallback={<Skeleton />}>{content()}</Suspense>
    </div>
  );
}
