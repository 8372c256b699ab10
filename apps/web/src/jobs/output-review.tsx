import { Captions, Columns2, Download, PencilLine } from "lucide-react";
import { lazy, Suspense } from "react";
import type { JobView, OutputAddress, OutputView } from "../api/types";
import { Comparison } from "../compare/comparison";
import { jobLink } from "../shell/route";
import { Button } from "../ui/buttons";
import { Empty, Notice, Skeleton } from "../ui/states";
import { useDownload } from "./download";
import { hasResult, isUnfinished } from "./status";

const Editor = lazy(() => import("../editor/editor"));

const VIEWS = [
  { view: "edit", name: "Review and edit", icon: PencilLine },
  { view: "compare", name: "Before and after", icon: Columns2 },
];

function DownloadButton({
  address: { job, file, to },
  sidecar,
}: {
  address: OutputAddress;
  sidecar?: string;
}) {
  return (
    <Button
      icon={sidecar && /srt|vtt/.test(sidecar) ? Captions : Download}
      {...useDownload(job, { file, to, sidecar })}
    >
      {sidecar ? `Download ${sidecar}` : "Download this file"}
    </Button>
  );
}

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
      <div className="tab-bar">
        <nav className="tabs" aria-label="View">
          {VIEWS.map(({ view: name, name: title, icon: Icon }) => (
            <a key={name} href={link(name)} aria-current={name === view ? "page" : undefined}>
              <Icon />
              {title}
            </a>
          ))}
        </nav>
        <div className="row">
          {output.sidecars?.map((sidecar) => (
            <DownloadButton key={sidecar} address={address} sidecar={sidecar} />
          ))}
          {job.outputs.length > 1 && hasResult(output) && <DownloadButton address={address} />}
        </div>
      </div>
      {error && <Notice tone="error">{error.message}</Notice>}
      {output.editError && (
        <Notice tone="error">The edits cannot be written into the file: {output.editError.message}</Notice>
      )}
      <Suspense fallback={<Skeleton />}>{content()}</Suspense>
    </div>
  );
}
