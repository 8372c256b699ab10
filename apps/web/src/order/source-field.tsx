import { useLanguages } from "../api/queries";
import { SelectField } from "../ui/fields";
import { languageName } from "../wording";
import { settingName } from "./setting-names";

export function SourceField({ value, onChange }: { value: string; onChange(tag: string): void }) {
  const known = useLanguages().map(({ tag, name }) => [tag, name] as const);
  const isListed = value === "auto" || known.some(([tag]) => tag === value);
  const choices = [
    ["auto", "Auto-detect"] as const,
    ...(isListed ? [] : [[value, languageName(value)] as const]),
    ...known,
  ];
  return <SelectField label={settingName("from")} {...{ choices, value, onChange }} />;
}
