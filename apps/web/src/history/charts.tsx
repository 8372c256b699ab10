import { formatCompact, formatNumber } from "../wording";

const MOST_BARS = 6;

const days = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });

export function Ranking({ title, counts }: { title: string; counts: readonly [string, number][] }) {
  const others = counts.slice(MOST_BARS).reduce((sum, [, count]) => sum + count, 0);
  const bars = [...counts.slice(0, MOST_BARS), ...(others > 0 ? [["All others", others] as const] : [])];
  const most = Math.max(...bars.map(([, count]) => count));
  return (
    <section className="stack" aria-label={title}>
      <h2>{title}</h2>
      <ul className="ranking">
        {bars.map(([name, count]) => (
          <li key={name}>
            <bdi className="clipped">{name}</bdi>
            <span className="muted">{formatNumber(count)}</span>
            <i style={{ width: `${(count / most) * 100}%` }} />
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The least round, even number that is not below this one, so that the middle line is round too. */
function ceilingOf(most: number, isWhole: boolean): number {
  const power = Math.floor(Math.log10((most || 1) / 2));
  const step = 2 * 10 ** (isWhole ? Math.max(power, 0) : power);
  return Math.max(Math.ceil(most / step), 1) * step;
}

export function DailyChart({
  values,
  unit,
  format,
}: {
  values: readonly { day: Date; value: number }[];
  unit: string;
  /** For values that are not counts. */
  format?(value: number): string;
}) {
  const ceiling = ceilingOf(Math.max(0, ...values.map(({ value }) => value)), !format);
  const marked = [...new Set([0, values.length >> 1, values.length - 1])].flatMap(
    (index) => values[index]?.day ?? [],
  );
  return (
    <div className="daily">
      <div className="scale" aria-hidden>
        {[ceiling, ceiling / 2, 0].map((mark) => (
          <span key={mark}>{(format ?? formatCompact)(mark)}</span>
        ))}
      </div>
      <ol aria-label={`Daily ${unit}`}>
        {values.map(({ day, value }) => {
          const label = `${days.format(day)}: ${(format ?? formatNumber)(value)}`;
          return (
            <li key={day.getTime()} title={label} aria-label={label}>
              {value > 0 && <i style={{ height: `${(value / ceiling) * 100}%` }} />}
            </li>
          );
        })}
      </ol>
      <div className="row spread dates" aria-hidden>
        {marked.map((day) => (
          <span key={day.getTime()}>{days.format(day)}</span>
        ))}
      </div>
    </div>
  );
}
