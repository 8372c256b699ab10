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

export const USUAL_TIMING: Timing = { repeat: "once", time: "02:00", day: "1", cron: "" };

/** The form's fields for an expression: the plainest that would make it. */
export function timingOf(cron: string): Timing {
  if (cron === "0 * * * *") return { ...USUAL_TIMING, repeat: "hourly", cron };
  const [, minute, hour, days] = /^(\d+) (\d+) \* \* (\*|1-5|[0-6])$/.exec(cron) ?? [];
  if (!minute || !hour || !days) return { ...USUAL_TIMING, repeat: "cron", cron };
  const time = `${hour.padStart(2, "0")}:${minute.padStart(2, "0")}`;
  if (days === "*" || days === "1-5")
    return { ...USUAL_TIMING, repeat: days === "*" ? "daily" : "weekdays", time, cron };
  return { repeat: "weekly", time, day: days, cron };
}

export function describeCron(cron: string): string {
  const { repeat, time, day } = timingOf(cron);
  if (repeat === "hourly") return "Every hour";
  if (repeat === "cron") return `Cron ${cron}`;
  return `Every ${repeat === "daily" ? "day" : repeat === "weekdays" ? "weekday" : DAYS[Number(day)]} at ${time}`;
}
