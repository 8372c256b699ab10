import { IsoglotError, type Settings } from "@isoglot/model";
import { tell } from "../terminal/print.js";

export async function readStdin({ max_file_mb: limit }: Settings): Promise<Buffer> {
  if (process.stdin.isTTY)
    tell(
      `Type the text, then ${process.platform === "win32" ? "Ctrl-Z and Enter" : "Ctrl-D"} on a new line:`,
    );
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > limit * 2 ** 20)
      throw new IsoglotError("limit-exceeded", `The input is larger than the limit of ${limit} MB.`);
    chunks.push(chunk);
  }
  if (size === 0)
    throw new IsoglotError(
      "empty-file",
      "There is nothing to translate: name a file, give some words, or pipe them in.",
    );
  return Buffer.concat(chunks);
}
