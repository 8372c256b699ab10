// Which outputs Isoglot can make again. A folder's list says so, and for other outputs the backup store does.
import { relative, sep } from "node:path";
import type { Content } from "@isoglot/model";
import { formatOfName, localeFormatOf } from "@isoglot/pipeline";
import { sha256OfContent } from "@isoglot/platform/content";
import { destinationOf } from "@isoglot/platform/disk";
import type { Manifest } from "./manifest.js";
import type { OutputTask } from "./run-context.js";

/** What Isoglot wrote at an output's path, where the bytes there are still those. */
export interface Written {
  language: string;
  /** It is a translation with nothing missing. */
  isComplete: boolean;
  /** It was made from this task's input, and not from another file. */
  isOfInput: boolean;
}

export const inputKey = ({ folder }: Manifest, input: string) => relative(folder, input).replaceAll(sep, "/");

export async function findWritten(
  { file, output, context }: OutputTask,
  sha256: string,
): Promise<Written | undefined> {
  const record = file.manifest?.get(output.path);
  if (file.manifest && record) {
    // A locale file that was merged holds a person's keys beside Isoglot's.
    const mayBeMerged =
      record.state === "merged" ||
      (record.state === "partial" && localeFormatOf(formatOfName(file.input)?.mime ?? ""));
    if (mayBeMerged || !sha256.startsWith(record.output)) return undefined;
    const isOfInput = record.input === undefined || record.input === inputKey(file.manifest, file.input);
    return { language: record.to, isComplete: record.state === "done", isOfInput };
  }
  const note = (await context.backups.store()).outputAt(destinationOf(output.path));
  if (note?.sha256 !== sha256) return undefined;
  return {
    language: note.language,
    isComplete: note.state === "done",
    isOfInput: note.input === destinationOf(file.input),
  };
}

/** For an output that no folder's list covers. Without the note, the next run only makes a backup too many. */
export async function noteWritten(
  { file, output, context }: OutputTask,
  bytes: Content,
  state: "done" | "partial",
): Promise<void> {
  const note = {
    path: destinationOf(output.path),
    input: destinationOf(file.input),
    language: output.to,
    state,
  };
  await context.backups
    .store()
    .then((store) => store.noteOutput({ ...note, sha256: sha256OfContent(bytes) }))
    .catch(() => undefined);
}
