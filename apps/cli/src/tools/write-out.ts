import { writeAtomically } from "@isoglot/platform/files";
import { plain, print } from "../terminal/print.js";

/** Writes a file and prints its path; without a path, or for `-`, prints the text itself. */
export async function writeOut(text: string, out: string | undefined): Promise<void> {
  if (out === undefined || out === "-") process.stdout.write(process.stdout.isTTY ? plain(text) : text);
  else {
    await writeAtomically(out, text);
    print(out);
  }
}
