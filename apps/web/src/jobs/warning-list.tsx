import { isLoss, type Warning } from "@isoglot/model";
import { capitalised, counted } from "../wording";

/** Open from the start where something was lost, or where there is little to read. */
export function WarningList({ warnings, total = warnings.length }: { warnings: Warning[]; total?: number }) {
  if (warnings.length === 0) return null;
  const lines = new Set(
    warnings.map(({ place, message }) => (place ? `${capitalised(place)}: ${message}` : message)),
  );
  return (
    <details className="warnings" open={warnings.some(isLoss) || lines.size <= 2}>
      <summary>{counted(total, "warning")} about the file</summary>
      <ul>
        {[...lines].map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </details>
  );
}
