import { isAbsolute, relative } from "node:path";
import { shownPath } from "@isoglot/platform/disk";

/** A document's text and a file's name must not be able to send commands to the terminal. */
export function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

/** A result, on standard output. */
export function print(line: string): void {
  process.stdout.write(`${plain(line)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** Anything else, on standard error. */
export function tell(line: string): void {
  process.stderr.write(`${plain(line)}\n`);
}

/** Relative where the path is below the working folder. */
export function shortPath(path: string): string {
  const short = relative(process.cwd(), path);
  return shownPath(short.startsWith("..") || isAbsolute(short) ? path : short || ".");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
