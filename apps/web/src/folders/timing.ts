/** How often a folder is translated, as the form asks it. */
export interface Timing {
  repeat: "once" | "hourly" | "daily" | "weekdays" | "weekly" | "cron";
  /** "02:30". */
  time: string;
  /** From 0 for Sunday. */
  day: string;
  cron: string;
}

export const DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

export function cronOf({ repeat, time, day, cron }: Timing): string | undefined {
  const [hour, minute] = time.split(":").map(Number);
  const at = `${minute} ${hour} * *`;
  return {
    once: undefined,
    hourly: "0 * * * *",
    daily: `${at} *`,
    weekdays: `${at} 1-5`,
    weekly: `${at} ${day}`,
    cron,
  }[repeat];
}

/** In words, where the expression is one that the form could have made. */
export function describeCron(cron: string): string {
  if (cron === "0 * * * *") return "Every hour";
  const [, minute, hour, days] = /^(\d+) (\d+) \* \* (\*|1-5|[0-6])$/.exec(cron) ?? [];
  if (!minute || !hour) return `Cron ${cron}`;
  const when = days === "*" ? "day" : days === "1-5" ? "weekday" : DAYS[Number(days)];
  return `Every ${when} at ${hour.padStart(2, "0")}:${minute.padStart(2, "0")}`;
}
