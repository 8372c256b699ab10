// The formats that a result can be written in, besides its own.
import { extname } from "node:path";
import { advise, IsoglotError, type Settings, type Warning } from "@isoglot/model";
import type { Format } from "./format.js";
import { formatOfName } from "./table.js";

export type OutputFormat = NonNullable<Settings["output_format"]>;

const OFFICE_KINDS = {
  text: /^\.(doc[xm]?|dot[xm]|odt|rtf)$/,
  slides: /^\.(ppt[xm]?|potx|ppsx|odp)$/,
  sheets: /^\.(xls[xm]?|xltx|ods)$/,
};

export function officeKindOf({ extensions: [usual = ""] }: Format): string | undefined {
  return Object.entries(OFFICE_KINDS).find(([, pattern]) => pattern.test(usual))?.[0];
}

function otherOutputs(format: Format): OutputFormat[] {
  if (officeKindOf(format)) return ["pdf"];
  return format.workload === "audio" ? ["srt", "vtt"] : [];
}

/** Programs tell the members of such a family apart by their content, so a wrong name does little harm. */
function familyOf({ binary, workload, mime }: Format): string {
  if (!binary) return "text";
  return workload === "audio" ? "recording" : mime.replace(/^image\/.*/, "picture");
}

export interface OutputPlan {
  /** Absent where the result keeps the input's format. */
  format?: OutputFormat;
  warnings: Warning[];
}

/**
 * What to make of the extension that an output is to have, with its dot. One that names no format is the user's own
 * affair. One that would make the file unopenable is an error.
 */
export function planOutput(
  format: Format,
  sourceName: string | undefined,
  wanted: string | undefined,
): OutputPlan {
  const extension = wanted?.toLowerCase() ?? "";
  const named = formatOfName(`file${extension}`);
  const isOwn =
    format.extensions.includes(extension) || extension === extname(sourceName ?? "").toLowerCase();
  if (!named || isOwn) return { warnings: [] };
  const others = otherOutputs(format);
  const other = others.find((each) => `.${each}` === extension);
  if (other) return { format: other, warnings: [] };
  const cure = `End the output's name in ${[format.extensions[0], ...others.map((each) => `.${each}`)].join(" or ")}.`;
  if (familyOf(named) !== familyOf(format))
    throw new IsoglotError(
      "usage",
      advise(`${format.name} cannot be written as ${named.name}.`, cure, { kind: "output" }),
    );
  const cause = `The output is ${format.name}, though its name ends in ${extension}.`;
  return { warnings: [{ code: "format-mismatch", ...advise(cause, cure, { kind: "output" }) }] };
}
