import { useMutation } from "@tanstack/react-query";
import { CalendarPlus, Play } from "lucide-react";
import { useState } from "react";
import { queryClient } from "../api/queries";
import { request, requestJson } from "../api/request";
import type { JobBrief, Options } from "../api/types";
import { ChoiceFields } from "../order/choice-fields";
import { orderOf, useChoices } from "../order/choices";
import { LanguageBar } from "../order/language-bar";
import { jobLink, navigate } from "../shell/route";
import { Button } from "../ui/buttons";
import { Checkbox, SelectField, TextField } from "../ui/fields";
import { Notice } from "../ui/states";
import { showToast } from "../ui/toasts";
import { cronOf, DAYS, type Timing } from "./timing";

const REPEATS = [
  ["once", "Once, now"],
  ["hourly", "Every hour"],
  ["daily", "Every day"],
  ["weekdays", "Every weekday"],
  ["weekly", "Every week"],
  ["cron", "By a cron expression"],
] as const;

const BLANK = {
  path: "",
  out: "",
  name: "",
  timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  ...({ repeat: "once", time: "02:00", day: "1", cron: "" } as Timing),
};

export function FolderForm({ options }: { options: Options }) {
  const choices = useChoices(options);
  const [form, setForm] = useState(BLANK);
  const [overwrite, setOverwrite] = useState(false);
  const { repeat, timeZone } = form;
  const cron = cronOf(form);
  const bound = (key: keyof typeof form) => ({
    value: form[key],
    onChange: (value: string) => setForm({ ...form, [key]: value }),
  });

  const submission = useMutation({
    meta: { showsError: true },
    async mutationFn() {
      const target = overwrite ? { overwrite } : { out: form.out.trim() || undefined };
      const body = { ...orderOf(choices, "files"), path: form.path.trim(), ...target };
      if (cron === undefined) {
        return navigate(jobLink((await requestJson<JobBrief>("batches", { method: "POST", body })).id));
      }
      const name = form.name.trim() || undefined;
      await request("schedules", { method: "POST", body: { ...body, name, cron, timeZone } });
      await queryClient.invalidateQueries({ queryKey: ["schedules"] });
      setForm(BLANK);
      setOverwrite(false);
      showToast("The schedule is set.");
    },
  });

  return (
    <form
      className="card"
      aria-label="Translate a folder"
      onSubmit={(event) => {
        event.preventDefault();
        submission.mutate();
      }}
    >
      <LanguageBar choices={choices} />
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
          onChange={setOverwrite}
        />
        <ChoiceFields options={options} choices={choices} subject="files" />
        {submission.error && <Notice tone="error">{submission.error.message}</Notice>}
      </div>
      <footer className="card-footer choices">
        <SelectField label="When" choices={REPEATS} {...bound("repeat")} />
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
        <Button
          type="submit"
          kind="primary"
          className="main"
          icon={repeat === "once" ? Play : CalendarPlus}
          busy={submission.isPending}
        >
          {repeat === "once" ? "Translate the folder" : "Create the schedule"}
        </Button>
      </footer>
    </form>
  );
}
