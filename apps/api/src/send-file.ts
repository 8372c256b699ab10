import { posix } from "node:path";
import type { Readable } from "node:stream";
import contentDisposition from "content-disposition";
import type { FastifyReply } from "fastify";

/** Always as an attachment, and sandboxed should a browser show it anyway: a translated page may hold scripts. */
export function sendFile(
  reply: FastifyReply,
  stream: Readable,
  file: { name: string; mime?: string; size?: number },
) {
  const name = posix.basename(file.name);
  // Old clients read only the plain name, and each guesses differently at what is not ASCII in it.
  const fallback = name.replace(/[^\x20-\x7e]|["%\\]/g, "_");
  if (file.size !== undefined) reply.header("content-length", file.size);
  return reply
    .type(file.mime ?? "application/octet-stream")
    .header("content-disposition", contentDisposition(name, { fallback }))
    .header("content-security-policy", "sandbox; default-src 'none'")
    .send(stream);
}
