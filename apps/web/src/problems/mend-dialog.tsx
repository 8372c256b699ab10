import type { Advice } from "@isoglot/model";
import { useMutation } from "@tanstack/react-query";
import { RotateCw, Wrench } from "lucide-react";
import { useState } from "react";
import { useOptions } from "../api/queries";
import type { JobView, Options, OutputView } from "../api/types";
import { optionsInForce, retry } from "../jobs/retry";
import { isUnfinished } from "../jobs/status";
import { ChoiceFields } from "../order/choice-fields";
import { type Choices, changesBetween, choicesOf, isChoice } from "../order/choices";
import { settingName } from "../order/setting-names";
import { SourceField } from "../order/source-field";
import { Button } from "../ui/buttons";
import { Dialog } from "../ui/dialog";
import { Checkbox, Field, TextField } from "../ui/fields";
import { Notice } from "../ui/states";
import { causeOf, isOwnFix } from "./word-problem";

interface MendProps {
  job: JobView;
  /** Without one, the job's files that did not come out whole. */
  output?: OutputView;
  problem?: Advice & { code: string };
}

/** The setting that a problem asks for, with its value where only one helps. */
function askedBy(problem: MendProps["problem"]): { setting?: string; value?: string | boolean | null } {
  // Only a PDF can be opened with one. Any other locked file has to be replaced.
  if (problem?.code === "password-required" && problem.message.includes("PDF"))
    return { setting: "password" };
  const fix = problem?.remedy?.fixes.find(isOwnFix);
  return { setting: fix?.setting, value: fix?.kind === "unset" ? null : fix?.value };
}

function describeScope({ folder, files, status }: JobView, file: number | undefined): string {
  if (folder) return "Only the files that lack a current translation are translated.";
  if (files.length === 1) return "";
  if (file !== undefined) return "The job’s other files stay as they are.";
  return status === "done"
    ? "All of its files run again."
    : "Only the files that did not come out whole run again.";
}

interface RareFieldProps {
  setting: string;
  /** `null` where the setting is to be taken away. */
  value: string | boolean | null;
  onChange(value: string | boolean): void;
}

function RareField({ setting, value, onChange }: RareFieldProps) {
  const label = settingName(setting);
  if (value === null) return <p>It runs without “{label}”.</p>;
  if (typeof value === "boolean") return <Checkbox label={label} checked={value} onChange={onChange} />;
  return <TextField label={label} value={value} onChange={onChange} />;
}

function MendDialog({
  job,
  output,
  problem,
  options,
  onClose,
}: MendProps & { options: Options; onClose(): void }) {
  const file = job.folder ? undefined : output?.file;
  const before = choicesOf({ to: job.to, ...optionsInForce(job, file) });
  const { setting, value } = askedBy(problem);
  // A problem may ask for a setting that the page does not otherwise offer.
  const rare =
    setting && !isChoice(setting) && !["model", "glossary"].includes(setting) ? setting : undefined;
  const [rareValue, setRareValue] = useState(value === undefined ? "" : value);
  const [choices, setChoices] = useState<Choices>(
    setting && value !== undefined && isChoice(setting) ? { ...before, [setting]: value ?? "" } : before,
  );
  const [replacement, setReplacement] = useState<File>();
  const choose = (changes: Partial<Choices>) => setChoices((known) => ({ ...known, ...changes }));

  const running = useMutation({
    meta: { showsError: true },
    mutationFn() {
      const changes = changesBetween(before, choices);
      const settings = { ...(rare && rareValue !== "" && { [rare]: rareValue }), ...changes.settings };
      return retry(
        job.id,
        { ...changes, settings, files: file === undefined ? undefined : [file] },
        replacement,
      );
    },
    onSuccess: onClose,
  });

  return (
    <Dialog
      title={file === undefined ? "Run the job again" : "Run this file again"}
      wide
      onSubmit={running.mutate}
      onDismiss={onClose}
    >
      <p className="muted">
        {problem && `${causeOf(problem)} `}
        {describeScope(job, file)}
      </p>
      {rare && <RareField setting={rare} value={rareValue} onChange={setRareValue} />}
      <ChoiceFields {...{ options, choices, choose }} subject="files" featured={setting}>
        <SourceField value={choices.from} onChange={(from) => choose({ from })} />
      </ChoiceFields>
      {file !== undefined && (
        <Field
          label="Replace the file"
          hint="Optional. Your edits stay wherever the new file has the same text."
        >
          <input type="file" onChange={({ target }) => setReplacement(target.files?.[0])} />
        </Field>
      )}
      {running.error && <Notice tone="error">{running.error.message}</Notice>}
      <div className="row end">
        <Button onClick={onClose}>Cancel</Button>
        <Button type="submit" kind="primary" icon={RotateCw} busy={running.isPending}>
          Run again
        </Button>
      </div>
    </Dialog>
  );
}

/** A scheduled run takes its options from its schedule, and is mended there. */
export function MendButton({ label, ...subject }: MendProps & { label?: string }) {
  const [isOpen, setOpen] = useState(false);
  const { data: options } = useOptions();
  if (!options || subject.job.schedule || (isUnfinished(subject.job) && !isOpen)) return null;
  const usual = askedBy(subject.problem).setting === "password" ? "Give the password" : "Fix and run again";
  return (
    <>
      <Button icon={Wrench} onClick={() => setOpen(true)}>
        {label ?? usual}
      </Button>
      {isOpen && <MendDialog {...subject} options={options} onClose={() => setOpen(false)} />}
    </>
  );
}
