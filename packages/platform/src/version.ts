import { readFileSync } from "node:fs";

/** Isoglot's version. Every workspace carries the same one. */
export function readVersion(): string {
  return JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version;
}
