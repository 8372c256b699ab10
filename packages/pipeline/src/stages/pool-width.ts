// How many processes a run's files are worth. Each has to load and warm up the same code again, which can cost more
// than a small folder does.
import { resolveFormat } from "../formats/table.js";

export interface ExpectedFile {
  mime: string;
  /** In bytes. */
  size: number;
}

/** Reading and writing this much takes about as long as warming up a process. Office files are mostly pictures. */
const BYTES_A_PROCESS = { text: 256 * 1024, binary: 4 * 2 ** 20 };
/** The main process and the compiler's threads need a core, unless each process has this many times its least work. */
const LONG_RUN = 4;

/** In processes' least work. */
function workOf({ mime, size }: ExpectedFile): number {
  const { binary, workload = "documents" } = resolveFormat(mime);
  return workload === "documents" ? size / BYTES_A_PROCESS[binary ? "binary" : "text"] : Infinity;
}

export function widthFor(files: readonly ExpectedFile[], cores: number): number {
  const work = files.reduce((sum, file) => sum + workOf(file), 0);
  const free = work >= LONG_RUN * cores ? cores : Math.max(cores - 1, 1);
  // One file can keep only one process busy.
  return Math.min(Math.ceil(work), files.length, free);
}
