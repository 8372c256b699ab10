import {
  describeCost,
  describePlacesToCheck,
  groupBy,
  isSlight,
  rankWarnings,
  type Usage,
  type Warning,
} from "@isoglot/model";
import type { Report } from "@isoglot/pipeline";
import { counted } from "./print.js";

const SHOWN_OF_A_KIND = 5;

export function describeUsage({ requests, inputTokens, outputTokens, cost }: Usage): string {
  const money = cost === undefined ? "" : `, ${describeCost(cost)} at list prices`;
  return `${counted(requests, "request")}, ${counted(inputTokens, "input token")}, ${counted(outputTokens, "output token")}${money}`;
}

export function describeEngine({ provider, model }: Pick<Report, "provider" | "model">): string {
  return model ? `${provider}:${model}` : provider;
}

/** "en → es, 42 segments (12 remembered, 1 failed), apertium" */
export function describeReport(report: Report): string {
  const { total, remembered, failed } = report.segments;
  const notes = [remembered > 0 && `${remembered} remembered`, failed > 0 && `${failed} failed`].filter(
    Boolean,
  );
  const segments = counted(total, "segment") + (notes.length > 0 ? ` (${notes.join(", ")})` : "");
  return `${report.from ?? "auto"} → ${report.to}, ${segments}, ${describeEngine(report)}`;
}

function describeWarning({ place, message, quote, code }: Warning): string {
  return `  warning: ${place ? `${place}: ` : ""}${message}${quote ? ` “${quote}”` : ""} [${code}]`;
}

/**
 * A line for each warning, the worst first, and then where to look. Unless `all` are wanted, slight ones are left
 * out and a long run of one kind is cut short, and it says so.
 */
export function describeWarnings(warnings: readonly Warning[], all: boolean): string[] {
  const ranked = rankWarnings(warnings).filter((warning) => all || !isSlight(warning));
  const lines = [...groupBy(ranked, ({ code }) => code)].flatMap(([code, ofKind]) => {
    const shown = (all ? ofKind : ofKind.slice(0, SHOWN_OF_A_KIND)).map(describeWarning);
    const rest = ofKind.length - shown.length;
    return rest > 0 ? [...shown, `  … and ${rest} more [${code}]; --verbose lists them.`] : shown;
  });
  const slight = warnings.length - ranked.length;
  if (slight > 0) lines.push(`  ${counted(slight, "slight change")} of size; see --verbose.`);
  const advice = describePlacesToCheck(warnings);
  return advice ? [...lines, `  ${advice}`] : lines;
}
