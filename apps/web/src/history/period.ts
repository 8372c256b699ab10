/** Days by the user's own clock, as 2031-04-09, both included. An empty one leaves that end open. */
export interface Period {
  from: string;
  to: string;
}

export function dayOf(time: Date): string {
  const digits = (value: number) => String(value).padStart(2, "0");
  return `${time.getFullYear()}-${digits(time.getMonth() + 1)}-${digits(time.getDate())}`;
}

export const dateOf = (day: string) => new Date(`${day}T12:00`);

const shifted = (time: Date, days: number) =>
  dayOf(new Date(time.getFullYear(), time.getMonth(), time.getDate() + days));

const lastDays = (count: number) => (today: Date) => ({ from: shifted(today, 1 - count), to: dayOf(today) });

function monthBefore(today: Date, months: number): Period {
  const [year, month] = [today.getFullYear(), today.getMonth() - months];
  return {
    from: dayOf(new Date(year, month, 1)),
    to: dayOf(months > 0 ? new Date(year, month + 1, 0) : today),
  };
}

/** From Monday to Sunday. */
function lastWeek(today: Date): Period {
  const sinceMonday = (today.getDay() + 6) % 7;
  return { from: shifted(today, -sinceMonday - 7), to: shifted(today, -sinceMonday - 1) };
}

export const PERIODS: Record<string, (today: Date) => Period> = {
  Today: lastDays(1),
  "Last 7 days": lastDays(7),
  "Last week": lastWeek,
  "Last 30 days": lastDays(30),
  "This month": (today) => monthBefore(today, 0),
  "Last month": (today) => monthBefore(today, 1),
  "Last 90 days": lastDays(90),
  "All time": () => ({ from: "", to: "" }),
};

export function isIn({ from, to }: Period, time: string): boolean {
  const day = dayOf(new Date(time));
  return day >= from && (!to || day <= to);
}

/** Each day of a period, oldest first; of a very long one, the last `most`. */
export function daysOf({ from, to }: Period, most: number): string[] {
  const last = dateOf(to);
  return Array.from({ length: most }, (_, index) => shifted(last, index + 1 - most)).filter(
    (day) => day >= from,
  );
}
