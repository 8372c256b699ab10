import { posix } from "node:path";

const LONGEST_NAME = 1000;

/** A client's name for a file as a relative path that stays below any folder it is unpacked in, on any system. */
export function safeName(given: string): string {
  const parts = Buffer.from(given.slice(-LONGEST_NAME))
    .toString()
    .replace(/^[a-z]:/i, "")
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "_")
    .split(/[\\/]/)
    .filter((part) => !/^[. ]*$/.test(part));
  return parts.join("/").replace(/^([a-z]):/i, "$1_") || "file";
}

/** `report.docx` with `_es` is `report_es.docx`; with an ending too, such as `.srt`, that replaces the extension. */
export function renamed(name: string, suffix: string, ending = posix.extname(name)): string {
  return name.slice(0, name.length - posix.extname(name).length) + suffix + ending;
}

/** Gives out names, and numbers those that are taken, ignoring case as some file systems do. */
export function uniqueNames(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    let unique = name;
    for (let count = 2; taken.has(unique.toLowerCase()); count++) unique = renamed(name, ` (${count})`);
    taken.add(unique.toLowerCase());
    return unique;
  };
}
