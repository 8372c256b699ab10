import { useMutation } from "@tanstack/react-query";
import { jobPath, request } from "../api/request";
import { requireSaved } from "../editor/outbox";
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
  const link = document.createElement("a");
  // Without its type, a translated web page cannot be opened as a page of this site.
  link.href = URL.createObjectURL(new Blob([await response.blob()], { type: "application/octet-stream" }));
  link.download = fileNameOf(response);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  if (response.headers.get("isoglot-status") === "partial") {
    showToast("Not everything in this download is translated. The job says what is missing.", "error");
  }
}

export function useDownload(job: string, wanted: Wanted = {}) {
  const { mutate, isPending } = useMutation({ mutationFn: () => download(job, wanted) });
  return { onClick: () => mutate(), busy: isPending };
}
