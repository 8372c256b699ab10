import { describeCost } from "@isoglot/model";
import type { HistoryEntry, UsageTotals } from "../api/types";
import { formatNumber } from "../wording";

export interface OfPeriod {
  entries: readonly HistoryEntry[];
  usage: UsageTotals;
}

export function Totals({ entries, usage: { total, models } }: OfPeriod) {
  const sum = (part: (entry: HistoryEntry) => number) => entries.reduce((all, entry) => all + part(entry), 0);
  const unpriced = models.filter(({ cost, inputTokens }) => cost === undefined && inputTokens > 0);
  const figures = {
    Runs: formatNumber(entries.length),
    Files: formatNumber(sum(({ files }) => files)),
    Segments: formatNumber(sum(({ segments }) => segments)),
    "Tokens in": formatNumber(total.inputTokens),
    "Tokens out": formatNumber(total.outputTokens),
    Cost: unpriced.length > 0 && !total.cost ? "Unknown" : describeCost(total.cost ?? 0),
  };
  const differs = sum(({ usage }) => usage.inputTokens) !== total.inputTokens;
  return (
    <section className="card totals" aria-label="Totals">
      <dl className="figures">
        {Object.entries(figures).map(([name, value]) => (
          <div key={name}>
            <dt className="muted">{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {unpriced.length > 0 && (
        <small>
          The cost leaves out what has no known price: {unpriced.map(({ model }) => model).join(", ")}.
        </small>
      )}
      {differs && (
        <small>
          Tokens and cost are all that the service spent, also on work that was cancelled, run again or has
          left the list.
        </small>
      )}
    </section>
  );
}
