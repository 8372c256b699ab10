import type { JobView, OutputView } from "../api/types";
import { LAYOUTS } from "../order/choice-fields";
import { settingName } from "../order/setting-names";
import { MendButton } from "../problems/mend-dialog";
import { languageName } from "../wording";
import { optionsInForce } from "./retry";

function describeValue(key: string, value: unknown): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (key === "from") return value === "auto" ? "Detected" : languageName(String(value));
  if (key === "layout") return LAYOUTS.find(([layout]) => layout === value)?.[1] ?? String(value);
  return typeof value === "object" && value ? Object.values(value).filter(Boolean).join(", ") : String(value);
}

/** What a job, or one file of it, was run with. A password is never sent back. */
export function JobOptions({ job, output }: { job: JobView; output?: OutputView }) {
  const { model, glossary, settings } = optionsInForce(job, output?.file);
  const written = job.folder && (job.folder.overwrite ? "In place" : (job.folder.out ?? "Beside the folder"));
  const options = Object.entries({ output: written, model, glossary, ...settings }).filter(
    ([, value]) => value !== undefined,
  );
  const differing = output ? [] : job.files.filter((file) => file.settings);
  return (
    <section className="row job-options" aria-label="Options">
      <dl className="row grow">
        {options.map(([key, value]) => (
          <div key={key}>
            <dt>{settingName(key)}</dt>
            <dd dir="auto">{describeValue(key, value)}</dd>
          </div>
        ))}
        {differing.length > 0 && (
          <div>
            <dt>Run again with options of their own</dt>
            <dd>{differing.map(({ name }) => name).join(", ")}</dd>
          </div>
        )}
      </dl>
      <MendButton job={job} output={output} label="Change the options" />
    </section>
  );
}
