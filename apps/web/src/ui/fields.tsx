import { Search } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";

export function Field({ label, hint, children }: { label: string; hint?: string; children: ReactNode }) {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child
    <label className="field">
      <span>{label}</span>
      {children}
      {hint && <small>{hint}</small>}
    </label>
  );
}

interface Controlled<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
}

type TextFieldProps = Controlled<string> & { hint?: string } & Omit<ComponentProps<"input">, "onChange">;

export function TextField({ label, hint, onChange, ...rest }: TextFieldProps) {
  return (
    <Field label={label} hint={hint}>
      <input dir="auto" autoComplete="off" onChange={(event) => onChange(event.target.value)} {...rest} />
    </Field>
  );
}

/** Each value, with what it is called. */
export type Choices<Value extends string> = readonly (readonly [Value, ReactNode])[];

export function SelectField({
  label,
  value,
  onChange,
  choices,
}: Controlled<string> & { choices: Choices<string> }) {
  return (
    <Field label={label}>
      <select value={value} onChange={(event) => onChange(event.target.value)}>
        {choices.map(([choice, name]) => (
          <option key={choice} value={choice}>
            {name}
          </option>
        ))}
      </select>
    </Field>
  );
}

export function Checkbox({
  label,
  checked,
  onChange,
}: Omit<Controlled<boolean>, "value"> & { checked: boolean }) {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}

export function SearchField({ label, value, onChange }: Controlled<string>) {
  return (
    <label className="search">
      <Search />
      <input
        type="search"
        dir="auto"
        aria-label={label}
        placeholder={label}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
    </label>
  );
}

/** Radio buttons, set as one bar. */
export function Segmented<Value extends string>(
  props: Controlled<NoInfer<Value>> & { choices: Choices<Value> },
) {
  const group = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={props.label}>
      {props.choices.map(([choice, name]) => (
        <label key={choice}>
          <input
            type="radio"
            name={group}
            checked={choice === props.value}
            onChange={() => props.onChange(choice)}
          />
          {name}
        </label>
      ))}
    </div>
  );
}
