import { Captions, Download, FileDown } from "lucide-react";
import type { OutputView } from "../api/types";
import { Button } from "../ui/buttons";
import { useDownload } from "./download";
import { hasResult } from "./status";

interface OfOutput {
  job: string;
  output: OutputView;
}

function SidecarButton({ job, output: { file, to }, sidecar }: OfOutput & { sidecar: string }) {
  return (
    <Button icon={/srt|vtt/.test(sidecar) ? Captions : FileDown} {...useDownload(job, { file, to, sidecar })}>
      Download {sidecar}
    </Button>
  );
}

export function SidecarDownloads({ job, output }: OfOutput) {
  return output.sidecars?.map((sidecar) => <SidecarButton key={sidecar} {...{ job, output, sidecar }} />);
}

export function OutputDownload({ job, output }: OfOutput) {
  const download = useDownload(job, { file: output.file, to: output.to });
  return (
    <Button kind="primary" icon={Download} disabled={!hasResult(output)} {...download}>
      Download
    </Button>
  );
}
