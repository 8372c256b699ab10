import { type Brief, briefTermKey } from "@isoglot/model";
import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import type { JobView, OutputAddress } from "../api/types";
import { Button } from "../ui/buttons";
import { TextField } from "../ui/fields";
import { counted, inLanguage } from "../wording";
import { optionsInForce, retry } from "./retry";
import { isUnfinished } from "./status";

/** What the model made of the document before translating it. Its terms can be overruled. */
export function BriefTerms({
  job,
  address: { file, to },
  brief,
}: {
  job: JobView;
  address: OutputAddress;
  brief: Brief;
}) {
  const [typed, setTyped] = useState<ReadonlyMap<string, string>>(new Map());
  const { settings } = optionsInForce(job, file);
  const overruled: Record<string, string> = Object(settings.brief_terms);
  const terms = brief.terms.map(({ source, target }) => ({
    source,
    target: overruled[briefTermKey(to, source)] ?? target,
  }));
  const changed = terms.flatMap(({ source, target }) => {
    const wanted = typed.get(source)?.trim() ?? target;
    return wanted === target ? [] : [[briefTermKey(to, source), wanted] as const];
  });
  const running = useMutation({
    mutationFn: () =>
      retry(job.id, {
        files: [file],
        settings: { brief_terms: { ...overruled, ...Object.fromEntries(changed) } },
      }),
    onSuccess: () => setTyped(new Map()),
  });
  if (terms.length === 0) return null;

  return (
    <details className="card terms">
      <summary>
        {counted(terms.length, "term")} kept the same throughout
        {brief.subject && <span className="muted"> · {brief.subject}</span>}
      </summary>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          running.mutate();
        }}
      >
        <div className="choices further">
          {terms.map(({ source, target }) => (
            <TextField
              key={source}
              label={source}
              placeholder="No rule"
              value={typed.get(source) ?? target}
              onChange={(value) => setTyped(new Map(typed).set(source, value))}
              {...inLanguage(to)}
            />
          ))}
        </div>
        <div className="row spread">
          <p className="muted">
            {settings.memory === false
              ? "This job uses no translation memory, so all of the file is translated again."
              : "Only the segments that use a changed term are translated again."}{" "}
            Your own edits stay.
          </p>
          <Button
            type="submit"
            kind="primary"
            disabled={changed.length === 0 || isUnfinished(job)}
            busy={running.isPending}
          >
            Use these terms
          </Button>
        </div>
      </form>
    </details>
  );
}
