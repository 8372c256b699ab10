import { Checkbox, SelectField, TextField } from "../ui/fields";
import type { Choices, Choose } from "./choices";
import { settingName } from "./setting-names";

const SUBTITLES = [
  ["", "None"],
  ["srt", "SRT"],
  ["vtt", "WebVTT"],
] as const;

const OUTPUTS = [
  ["", "The same kind of file"],
  ["pdf", "Office files as PDF"],
  ["srt", "Recordings as SRT subtitles"],
  ["vtt", "Recordings as WebVTT subtitles"],
] as const;

const PLACEHOLDERS = {
  context: "Medicine, a banking app…",
  instructions: "Keep product names in English…",
  pages: "All, or 1-3,7",
  encoding: "Detected, or windows-1252…",
};

export const FURTHER = {
  text: ["context", "instructions"],
  files: [
    "context",
    "instructions",
    "pages",
    "password",
    "encoding",
    "output_format",
    "audio.subtitles",
    "pictures",
    "skip_hidden",
    "audio.keep_original",
    "force",
  ],
} as const;

interface FurtherFieldProps {
  setting: (typeof FURTHER.files)[number];
  choices: Choices;
  choose: Choose;
}

/** One of the settings under "More options". */
export function FurtherField({ setting, choices, choose }: FurtherFieldProps) {
  const shared = {
    label: settingName(setting),
    onChange: (value: string | boolean) => choose({ [setting]: value }),
  };
  switch (setting) {
    case "password":
      return <TextField {...shared} type="password" autoComplete="new-password" value={choices.password} />;
    case "output_format":
      return <SelectField {...shared} choices={OUTPUTS} value={choices[setting]} />;
    case "audio.subtitles":
      return <SelectField {...shared} choices={SUBTITLES} value={choices[setting]} />;
    case "pictures":
    case "skip_hidden":
    case "audio.keep_original":
    case "force":
      return <Checkbox {...shared} checked={choices[setting]} />;
    default:
      return <TextField {...shared} placeholder={PLACEHOLDERS[setting]} value={choices[setting]} />;
  }
}
