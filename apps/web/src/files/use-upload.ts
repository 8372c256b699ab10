import { useMutation } from "@tanstack/react-query";
import { useRef, useState } from "react";
import { upload } from "../api/request";
import type { JobBrief } from "../api/types";
import type { Order } from "../order/choices";
import { jobLink, navigate } from "../shell/route";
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

/** Sends files as a job, and opens it. */
export function useUpload(files: readonly PickedFile[], order: Order) {
  const [share, setShare] = useState(0);
  const stopper = useRef(new AbortController());
  const sending = useMutation({
    async mutationFn() {
      stopper.current = new AbortController();
      setShare(0);
      const picked = pickedFiles.get();
      const hooks = { signal: stopper.current.signal, onProgress: setShare };
      const job = await upload<JobBrief>("jobs", formOf(files, order), hooks);
      pickedFiles.set(pickedFiles.get().filter((file) => !picked.includes(file)));
      return job;
    },
    // The user may have gone to another screen by then.
    onError: (error) => error.name !== "AbortError" && showToast(error.message, "error"),
    meta: { showsError: true },
  });
  return {
    share,
    isUploading: sending.isPending,
    start: () => sending.mutate(undefined, { onSuccess: ({ id }) => navigate(jobLink(id)) }),
    stop: () => stopper.current.abort(),
  };
}
