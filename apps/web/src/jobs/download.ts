import { useMutation } from "@tanstack/react-query";
import { jobPath, request } from "../api/request";
import { requireSaved } from "../editor/outbox";
import { saveFile } from "../ui/save-file";
import { showToast } from "../ui/toasts";

/** With no file and language, all of the job. */
interface Wanted {
  file?: number;
  to?: string;
  sidecar?: string;
}

function fileNameOf({ headers }: Response): string {
  const disposition = headers.get("content-disposition") ?? "";
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(disposition)?.[1];
  return encoded
    ? decodeURIComponent(encoded)
    : (/filename="([^"]+)"/.exec(disposition)?.[1] ?? "translation");
}

async function download(job: string, wanted: Wanted): Promise<void> {
  await requireSaved({ job, ...wanted });
  const response = await request(jobPath(job, "/result"), { query: { ...wanted } });
  saveFile(fileNameOf(response), await response.blob());
  if (response.headers.get("isoglot-status") === "partial") {
    showToast("Not everything in this download is translated. The job says what is missing.", "error");
  }
}

export function useDownload(job: string, wanted: Wanted = {}) {
  const { mutate, isPending } = useMutation({ mutationFn: () => download(job, wanted) });
  return { onClick: () => mutate(), busy: isPending };
}
