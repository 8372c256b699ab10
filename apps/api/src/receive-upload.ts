import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { IsoglotError } from "@isoglot/model";
import { guessWorkload, needsTail, TAIL_BYTES } from "@isoglot/pipeline";
import type { Service } from "@isoglot/queue";
import type { JobSpec } from "@isoglot/queue/jobs";
import { type Attachments, reserveJob, STORED } from "@isoglot/queue/jobs";
import type { FastifyRequest } from "fastify";
import { safeName } from "./file-names.js";
import { MOST_GLOSSARY_MB } from "./schemas.js";

export const MOST_FILES = 1000;
const MOST_FIELDS = 200;
const HEAD_BYTES = 8192;
/** A form's own lines, beside the files. */
const FORM_ALLOWANCE = 2 ** 20;

export interface Upload {
  /** The id that the files are stored under. */
  id: string;
  files: JobSpec["files"];
  /** Every value of each field, in order. */
  fields: Map<string, string[]>;
  glossary?: Attachments["glossary"];
  /** Of all the files' bytes; only where the request has an idempotency key. */
  digest?: string;
}

const tooLarge = (what: string, megabytes: number) =>
  new IsoglotError("limit-exceeded", `${what} is larger than the limit of ${megabytes} MB.`);

/** Streams one file into the storage, and keeps only enough of it to tell its queue. */
export async function storeSource(
  { store }: Service,
  { id, files }: Pick<Upload, "id" | "files">,
  givenName: string,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
): Promise<void> {
  const name = safeName(givenName);
  let [head, size] = [Buffer.alloc(0), 0];
  const last: Buffer[] = [];
  let kept = 0;
  const keepsTail = needsTail(name);
  async function* measured() {
    for await (const chunk of chunks) {
      if (size < HEAD_BYTES) head = Buffer.concat([head, chunk.subarray(0, HEAD_BYTES)]);
      size += chunk.length;
      if (keepsTail) {
        last.push(chunk);
        kept += chunk.length;
      }
      while (kept - (last[0]?.length ?? 0) > TAIL_BYTES) kept -= last.shift()?.length ?? 0;
      yield chunk;
    }
  }
  const stream = Readable.from(measured(), { objectMode: false });
  await store.write(STORED.source(id, files.length), stream, { durable: true });
  files.push({ name, size, workload: await guessWorkload(name, { head, tail: Buffer.concat(last) }) });
}

async function readGlossary(name: string, chunks: AsyncIterable<Buffer>): Promise<Upload["glossary"]> {
  const kept: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MOST_GLOSSARY_MB * 2 ** 20) throw tooLarge("The glossary", MOST_GLOSSARY_MB);
    kept.push(chunk);
  }
  // A browser sends an empty, nameless part for a file that was not chosen.
  return name || size > 0 ? { name, base64: Buffer.concat(kept).toString("base64") } : undefined;
}

/** Browsers, curl and Python write a quote or a line break in a file's name as its percent code. */
const nameOf = (filename = "") => filename.replace(/%(22|0D|0A)/g, decodeURIComponent);

async function readParts(service: Service, request: FastifyRequest, upload: Upload): Promise<void> {
  const megabytes = service.settings.service.max_upload_mb;
  const hash = request.headers["idempotency-key"] ? createHash("sha256") : undefined;
  let received = 0;
  async function* counted(file: AsyncIterable<Buffer>) {
    for await (const chunk of file) {
      received += chunk.length;
      if (received > megabytes * 2 ** 20) throw tooLarge("The upload", megabytes);
      hash?.update(chunk);
      yield chunk;
    }
  }
  const limits = { fileSize: Infinity, files: MOST_FILES + 1, fields: MOST_FIELDS, parts: Infinity };
  for await (const part of request.parts({ preservePath: true, limits })) {
    if (part.type === "field") {
      if (part.fieldname === "glossary" && part.value)
        throw new IsoglotError(
          "forbidden",
          "A request may not name a glossary. Send the file, as in `-F glossary=@terms.csv`.",
        );
      if (part.valueTruncated) throw tooLarge(`The field ${part.fieldname}`, 1);
      const value = typeof part.value === "string" ? part.value : JSON.stringify(part.value);
      upload.fields.set(part.fieldname, [...(upload.fields.get(part.fieldname) ?? []), value]);
    } else if (part.fieldname === "glossary") {
      upload.glossary = await readGlossary(part.filename ?? "", counted(part.file));
    } else if (!/^files?(\[\])?$/.test(part.fieldname)) {
      throw new IsoglotError(
        "usage",
        "Files go in parts named `file`, and a glossary in one named `glossary`.",
      );
    } else if (upload.files.length === MOST_FILES) {
      throw new IsoglotError("limit-exceeded", `An upload holds at most ${MOST_FILES} files.`);
    } else await storeSource(service, upload, nameOf(part.filename), counted(part.file));
  }
  upload.digest = hash?.digest("hex");
}

/** Stores the files of a multipart request and lends them. They are removed if the request is refused. */
export async function withUpload<Result>(
  service: Service,
  request: FastifyRequest,
  use: (upload: Upload) => Promise<Result>,
  { needsFile = true } = {},
): Promise<Result> {
  if (!request.isMultipart()) throw new IsoglotError("usage", "Send the files as multipart/form-data.");
  const megabytes = service.settings.service.max_upload_mb;
  if (Number(request.headers["content-length"]) > megabytes * 2 ** 20 + FORM_ALLOWANCE) {
    throw tooLarge("The upload", megabytes);
  }
  const upload: Upload = { id: await reserveJob(service), files: [], fields: new Map() };
  const discard = () => service.store.remove(upload.id).catch(() => undefined);
  try {
    await readParts(service, request, upload);
    if (needsFile && upload.files.length === 0)
      throw new IsoglotError("usage", "The request has no file in a part named `file`.");
  } catch (error) {
    await discard();
    if (error instanceof IsoglotError && error.code !== "write-failed") throw error;
    const isForm = /multipart|boundary|premature|aborted/i.test(String(error));
    throw isForm
      ? new IsoglotError("usage", "The upload is cut short, or is not a well-formed multipart body.")
      : error;
  }
  return use(upload).catch(async (error: unknown) => {
    // After an outage the job may exist all the same, so its files stay until they expire.
    if (error instanceof IsoglotError) await discard();
    throw error;
  });
}
