import { groupBy, type Usage, type Warning } from "@isoglot/model";
import type { Report } from "@isoglot/pipeline/document";
import { counted } from "./print.js";

const SHOWN_OF_A_KIND = 5;

export function describeUsage({ requests, inputTokens, outputTokens }: Usage): string {
  return `${counted(requests, "request")}, ${counted(inputTokens, "input token")}, ${counted(outputTokens, "output token")}`;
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

/** A line for each warning. Unless `all` are wanted, a long run of one kind is cut short, and says so. */
export function describeWarnings(warnings: readonly Warning[], all: boolean): string[] {
  return [...groupBy(warnings, ({ code }) => code)].flatMap(([code, ofKind]) => {
    const shown = all ? ofKind : ofKind.slice(0, SHOWN_OF_A_KIND);
    const lines = shown.map(
      ({ place, message }) => `  warning: ${place ? `${place}: ` : ""}${message} [${code}]`,
    );
    const rest = ofKind.length - shown.length;
    return rest > 0 ? [...lines, `  … and ${rest} more [${code}]; --verbose lists them.`] : lines;
  });
}
