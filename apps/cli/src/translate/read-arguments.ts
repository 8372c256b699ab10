import { IsoglotError } from "@isoglot/model";
import { formatOfName } from "@isoglot/pipeline";
import { existsSync, recoverPath } from "@isoglot/platform/disk";
import type { TranslateFlags } from "./options.js";

export type Input = { kind: "paths"; paths: string[] } | { kind: "text"; text: string } | { kind: "stdin" };

const isPattern = (argument: string) =>
  /^\S*(\*|\{\S+,\S+\})\S*$/.test(argument) && /[./]|^\*+$/.test(argument);

function looksLikePath(argument: string): boolean {
  if (/\n|:\/\/|^\S+@\S+$/.test(argument)) return false;
  if (/^(\.{0,2}|~|[A-Za-z]:)[\\/]\S/.test(argument) || formatOfName(argument)) return true;
  if (/\s/.test(argument)) return false;
  return (
    /\w\.[a-z][a-z0-9]{1,4}$|\w\/$/.test(argument) ||
    (argument.includes("/") && existsSync(argument.split("/")[0] ?? ""))
  );
}

/** Arguments are files where they all exist, and words where none does and none looks as if it should. */
export function readArguments(args: readonly string[], { data, text }: TranslateFlags): Input {
  if (text && data !== undefined) throw new IsoglotError("usage", "--text and --data exclude each other.");
  if (text) return args.length > 0 ? { kind: "text", text: args.join(" ") } : { kind: "stdin" };
  const all = (data === undefined ? args : [data, ...args]).map(recoverPath);
  if (all.length === 0 || (all.length === 1 && all[0] === "-")) return { kind: "stdin" };
  const missing = all.filter((argument) => !existsSync(argument) && !isPattern(argument));
  if (missing.length === 0) return { kind: "paths", paths: all };

  const lost = missing.find((argument) => argument === data || looksLikePath(argument));
  if (lost !== undefined) {
    throw new IsoglotError(
      "file-not-found",
      `Cannot read ${lost}: no such file or folder. To translate these words, add --text.`,
    );
  }
  const found = all.find((argument) => existsSync(argument));
  if (found === undefined) return { kind: "text", text: all.join(" ") };
  throw new IsoglotError(
    "usage",
    `"${found}" is a file or folder, but "${missing[0]}" is not. To translate these words, add --text.`,
  );
}
