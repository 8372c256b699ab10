import { capitalised } from "../wording";

const NAMES: Record<string, string> = {
  from: "Source language",
  layout: "Layout",
  context: "Subject",
  pages: "Pages of a PDF",
  password: "Password of a PDF",
  encoding: "Text encoding",
  force: "Read unknown formats as plain text",
  pictures: "Translate pictures inside documents",
  skip_hidden: "Leave hidden text as it is",
  output_format: "Result",
  all_values: "Translate values that programs may read",
  merge: "Keep existing translations",
  brief_terms: "Changed terms",
  "audio.subtitles": "Subtitles for audio and video",
  "audio.keep_original": "Keep the original sound under the dub",
};

/** What the page calls a setting, by its dotted key. */
export const settingName = (key: string) => NAMES[key] ?? capitalised(key.replace(/[._]/g, " "));
