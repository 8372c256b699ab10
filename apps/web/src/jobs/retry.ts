import { queryClient } from "../api/queries";
import { jobPath, request, upload } from "../api/request";
import type { JobBrief } from "../api/types";
import { requireSaved } from "../editor/outbox";
import { requireReadable } from "../files/picked-files";
import { formOf } from "../files/send-files";
import type { Changes } from "../order/choices";

/** A file's own options, once a retry has changed them, or else the job's. */
export function optionsInForce(job: JobBrief, file?: number) {
  const own = file === undefined ? undefined : job.files[file];
  const { model, glossary, settings = {} } = own?.settings ? own : job;
  return { model, glossary, settings };
}

export const refreshJob = (id: string) =>
  Promise.all(
    [["jobs"], ["job", id], ["segments", id]].map((queryKey) => queryClient.invalidateQueries({ queryKey })),
  );

export async function retry(
  id: string,
  changes: Partial<Changes> & { files?: number[] },
  replacement?: File,
) {
  if (replacement) {
    const picked = [{ path: replacement.name, file: replacement }];
    await requireReadable(picked);
    const form = formOf(picked, changes);
    form.set("files", changes.files?.join(",") ?? "");
    for (const name of ["model", "glossary"] as const)
      if (changes[name] === null) form.append("without", name);
    await upload(jobPath(id, "/retry"), form);
  } else {
    await requireSaved({ job: id, file: changes.files?.[0] });
    await request(jobPath(id, "/retry"), { method: "POST", body: changes });
  }
  await refreshJob(id);
}
