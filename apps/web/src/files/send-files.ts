import { messageOf, noUsage } from "@isoglot/model";
import { isPassing, upload } from "../api/request";
import type { Estimate, JobBrief } from "../api/types";
import { type Changes, forgetJobChoices, type Order } from "../order/choices";
import { requireAcceptable } from "../order/order-check";
import { jobLink, navigate } from "../shell/route";
import { createStore } from "../store";
import { showToast } from "../ui/toasts";
import { type PickedFile, pickedFiles, requireReadable } from "./picked-files";

export function formOf(
  files: readonly PickedFile[],
  { to, model, settings = {}, glossary }: Partial<Changes> & { to?: string[] },
): FormData {
  const form = new FormData();
  if (to) form.set("to", to.join(","));
  form.set("settings", JSON.stringify(settings));
  if (model) form.set("model", model);
  if (glossary) {
    const bytes = Uint8Array.from(atob(glossary.base64), (character) => character.charCodeAt(0));
    form.set("glossary", new Blob([bytes]), glossary.name);
  }
  for (const { file, path } of files) form.append("file", file, path);
  return form;
}

/** The upload that is under way. It goes on while other screens are shown. */
export const uploading = createStore<{ share: number; step: string; stop(): void } | undefined>(undefined);

/** Nothing comes back where it fails, which is shown, or is cancelled. */
async function post<Answer>(
  path: string,
  step: string,
  files: readonly PickedFile[],
  order: Order,
  inOutage?: Answer,
) {
  const stopper = new AbortController();
  const { signal } = stopper;
  const onProgress = (share: number) => uploading.set({ share, step, stop: () => stopper.abort() });
  onProgress(0);
  addEventListener("beforeunload", (event) => event.preventDefault(), stopper);
  try {
    await Promise.all([requireReadable(files), requireAcceptable(order, signal)]);
    return await upload<Answer>(path, formOf(files, order), { signal, onProgress }).catch(
      async (error: unknown) => {
        await requireReadable(files);
        if (inOutage && !signal.aborted && isPassing(error)) return inOutage;
        throw error;
      },
    );
  } catch (error) {
    if (!signal.aborted) showToast(messageOf(error), "error");
    return undefined;
  } finally {
    stopper.abort();
    uploading.set(undefined);
  }
}

/** An estimate that the service fails to make does not stand in the way of the job. */
export function estimateFiles(files: readonly PickedFile[], order: Order) {
  const unknown = {
    segments: 0,
    usage: noUsage(),
    isCutShort: true,
    uncounted: files.map(({ path }) => path),
  };
  return post<Estimate>("estimate", "Estimating the cost", files, order, unknown);
}

/** Sends files as a job, and opens it. */
export async function sendFiles(files: readonly PickedFile[], order: Order): Promise<void> {
  if (uploading.get()) return;
  const picked = new Set(pickedFiles.get());
  const job = await post<JobBrief>("jobs", "Uploading", files, order);
  if (!job) return;
  pickedFiles.set(pickedFiles.get().filter((file) => !picked.has(file)));
  forgetJobChoices();
  if (location.hash === "#/files") navigate(jobLink(job.id));
  else showToast("The files are uploaded. Their job is under Jobs.");
}
