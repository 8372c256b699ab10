import { createStore, useStore } from "../store";
import { SelectField, TextField } from "../ui/fields";
import { PERIODS, type Period } from "./period";

const OTHER = "Other days";
const NAMES = [...Object.keys(PERIODS), OTHER].map((name) => [name, name] as const);

/** A period with a name is worked out anew each time, so that it moves on at midnight. */
const chosen = createStore<Period & { name: string }>({ name: "Last 30 days", from: "", to: "" });

export function usePeriod(): Period {
  const { name, from, to } = useStore(chosen);
  return PERIODS[name]?.(new Date()) ?? { from, to };
}

export function PeriodFields() {
  const period = usePeriod();
  const bound = (end: keyof Period) => ({
    type: "date",
    max: "9999-12-30",
    value: period[end],
    onChange: (day: string) => chosen.set({ ...period, name: OTHER, [end]: day }),
  });
  return (
    <>
      <SelectField
        label="Period"
        choices={NAMES}
        value={useStore(chosen).name}
        onChange={(name) => chosen.set({ ...period, name })}
      />
      <TextField label="From" {...bound("from")} />
      <TextField label="To" {...bound("to")} />
    </>
  );
}
