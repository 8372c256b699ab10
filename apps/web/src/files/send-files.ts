import { messageOf } from "@isoglot/model";
import { upload } from "../api/request";
import type { JobBrief } from "../api/types";
import type { Order } from "../order/choices";
import { jobLink, navigate } from "../shell/route";
import { createStore } from "../store";
import { showToast } from "../ui/toasts";
import { type PickedFile, pickedFiles } from "./picked-files";

function formOf(files: readonly PickedFile[], { to, model, settings, glossary }: Order): FormData {
  const form = new FormData();
  form.set("to", to.join(","));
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
export const uploading = createStore<{ share: number; stop(): void } | undefined>(undefined);

/** Sends files as a job, and opens it. */
export async function sendFiles(files: readonly PickedFile[], order: Order): Promise<void> {
  const stopper = new AbortController();
  const picked = new Set(pickedFiles.get());
  const onProgress = (share: number) => uploading.set({ share, stop: () => stopper.abort() });
  onProgress(0);
  addEventListener("beforeunload", (event) => event.preventDefault(), stopper);
  try {
    const job = await upload<JobBrief>("jobs", formOf(files, order), { signal: stopper.signal, onProgress });
    pickedFiles.set(pickedFiles.get().filter((file) => !picked.has(file)));
    if (location.hash === "#/files") navigate(jobLink(job.id));
    else showToast("The files are uploaded. Their job is under Jobs.");
  } catch (error) {
    if (!stopper.signal.aborted) showToast(messageOf(error), "error");
  } finally {
    stopper.abort();
    uploading.set(undefined);
  }
}
