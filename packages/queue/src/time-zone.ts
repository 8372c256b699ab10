import { IsoglotError } from "@isoglot/model";

export function checkTimeZone(timeZone: string): void {
  try {
    new Intl.DateTimeFormat("en", { timeZone }).format();
  } catch {
    throw new IsoglotError("usage", `"${timeZone}" is not a time zone. Use a name such as Europe/Berlin.`);
  }
}
