import { useMutation } from "@tanstack/react-query";
import { CalendarPlus, Play } from "lucide-react";
import { useRef, useState } from "react";
import { queryClient } from "../api/queries";
import { request, requestJson } from "../api/request";
import type { JobBrief, Options, ScheduleView } from "../api/types";
import { ChoiceFields } from "../order/choice-fields";
import {
  type Choices,
  type Choose,
  changesBetween,
  choicesOf,
  choose,
  forgetJobChoices,
  orderOf,
  useChoices,
} from "../order/choices";
import { LanguageBar } from "../order/language-bar";
import { OrderCheck, requireAcceptable } from "../order/order-check";
import { jobLink, navigate } from "../shell/route";
import { Button } from "../ui/buttons";
import { Checkbox, SelectField, TextField } from "../ui/fields";
import { Notice } from "../ui/states";
import { showToast } from "../ui/toasts";
import { cronOf, DAYS, type Timing, timingOf, USUAL_TIMING } from "./timing";

const REPEATS = [
  ["once", "Once, now"],
  ["hourly", "Every hour"],
  ["daily", "Every day"],
  ["weekdays", "Every weekday"],
  ["weekly", "Every week"],
  ["cron", "By a cron expression"],
] as const;

type Fields = Timing & { path: string; out: string; name: string; timeZone: string; overwrite: boolean };

const BLANK: Fields = {
  ...USUAL_TIMING,
  path: "",
  out: "",
  name: "",
  timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  overwrite: false,
};

const refreshSchedules = () => queryClient.invalidateQueries({ queryKey: ["schedules"] });
const freshKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

export function NewFolderForm({ options }: { options: Options }) {
  const choices = useChoices(options);
  const [key, setKey] = useState(freshKey);

  async function submit(form: Fields) {
    const { overwrite, timeZone } = form;
    const order = orderOf(choices, "files");
    await requireAcceptable(order);
    const target = overwrite ? { overwrite } : { out: form.out.trim() || undefined };
    const body = { ...order, path: form.path.trim(), ...target };
    const cron = cronOf(form);
    if (cron === undefined) {
      // Sent again after its answer was lost, the same order gives the same job.
      const headers = { "idempotency-key": key };
      const job = await requestJson<JobBrief>("batches", { method: "POST", body, headers });
      navigate(jobLink(job.id));
    } else {
      const name = form.name.trim() || undefined;
      await request("schedules", { method: "POST", body: { ...body, name, cron, timeZone } });
      await refreshSchedules();
      setKey(freshKey());
      showToast("The schedule is set.");
    }
    forgetJobChoices();
  }

  return <FolderForm key={key} {...{ options, choices, choose, submit }} initial={BLANK} />;
}

export function ScheduleForm({
  options,
  schedule,
  onClose,
}: {
  options: Options;
  schedule: ScheduleView;
  onClose(): void;
}) {
  const { id, path, out = "", name = "", timeZone, overwrite = false, cron } = schedule;
  const [before] = useState(() => choicesOf(schedule));
  const [choices, setChoices] = useState(before);

  async function submit(form: Fields) {
    await requireAcceptable(orderOf(choices, "files"));
    const body = {
      ...changesBetween(before, choices),
      to: choices.to,
      path: form.path.trim(),
      overwrite: form.overwrite,
      out: (!form.overwrite && form.out.trim()) || null,
      name: form.name.trim() || null,
      cron: cronOf(form),
      timeZone: form.timeZone,
    };
    await request(`schedules/${id}`, { method: "PATCH", body });
    await refreshSchedules();
    onClose();
  }

  return (
    <FolderForm
      {...{ options, choices, submit }}
      choose={(changes) => setChoices((known) => ({ ...known, ...changes }))}
      initial={{ ...timingOf(cron), path, out, name, timeZone, overwrite }}
      onCancel={onClose}
    />
  );
}

interface FolderFormProps {
  options: Options;
  choices: Choices;
  choose: Choose;
  initial: Fields;
  submit(form: Fields): Promise<void>;
  /** Given where a schedule is being edited. */
  onCancel?(): void;
}

function FolderForm({ options, choices, choose, initial, submit, onCancel }: FolderFormProps) {
  const [form, setForm] = useState(initial);
  const { repeat, overwrite } = form;
  const bound = (key: Exclude<keyof Fields, "overwrite">) => ({
    value: form[key],
    onChange: (value: string) => setForm({ ...form, [key]: value }),
  });
  // A second click can come before the button has been drawn as busy, or after the answer and before the next screen.
  const isSent = useRef(false);
  const submission = useMutation({
    meta: { showsError: true },
    mutationFn: () => submit(form),
    onError() {
      isSent.current = false;
    },
  });
  const action = repeat === "once" ? "Translate the folder" : "Create the schedule";

  return (
    <form
      className="card"
      aria-label={onCancel ? "Edit the schedule" : "Translate a folder"}
      onSubmit={(event) => {
        event.preventDefault();
        if (!isSent.current) submission.mutate();
        isSent.current = true;
      }}
    >
      <LanguageBar choices={choices} choose={choose} />
      <div className="stack roomy padded">
        <div className="pair">
          <TextField
            label="Folder on the server"
            required
            placeholder="docs"
            hint={`Inside ${options.roots.join(" or ")}`}
            {...bound("path")}
          />
          <TextField
            label="Write the translations to"
            disabled={overwrite}
            placeholder={overwrite ? "The same files" : "Beside the folder"}
            hint="A folder, or a pattern such as site/{locale}/{dir}/{name}{ext}"
            {...bound("out")}
          />
        </div>
        <Checkbox
          label="Translate in place, after making backups"
          checked={overwrite}
          onChange={(checked) => setForm({ ...form, overwrite: checked })}
        />
        <ChoiceFields options={options} choices={choices} choose={choose} subject="files" />
        {submission.error ? (
          <Notice tone="error">{submission.error.message}</Notice>
        ) : (
          <OrderCheck order={orderOf(choices, "files")} />
        )}
      </div>
      <footer className="card-footer choices">
        <SelectField label="When" choices={REPEATS.slice(onCancel ? 1 : 0)} {...bound("repeat")} />
        {repeat === "weekly" && (
          <SelectField
            label="Day"
            choices={DAYS.map((day, index) => [String(index), day])}
            {...bound("day")}
          />
        )}
        {["daily", "weekdays", "weekly"].includes(repeat) && (
          <TextField label="Time" type="time" required {...bound("time")} />
        )}
        {repeat === "cron" && (
          <TextField label="Cron expression" required placeholder="*/30 8-18 * * 1-5" {...bound("cron")} />
        )}
        {repeat !== "once" && (
          <>
            <TextField label="Time zone" required {...bound("timeZone")} />
            <TextField label="Name" placeholder="Optional" maxLength={200} {...bound("name")} />
          </>
        )}
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button
          type="submit"
          kind="primary"
          className="main"
          icon={repeat === "once" ? Play : CalendarPlus}
          busy={submission.isPending}
        >
          {onCancel ? "Save the schedule" : action}
        </Button>
      </footer>
    </form>
  );
}
