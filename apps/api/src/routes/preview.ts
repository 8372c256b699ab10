import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { IsoglotError } from "@isoglot/model";
import { formatOfMime, formatOfName, type StoredDocument } from "@isoglot/pipeline";
import { convertWithLibreOffice, requireLibreOffice } from "@isoglot/platform/libreoffice";
import type { Service } from "@isoglot/queue";
import { readStored, readStoredJson } from "@isoglot/queue";
import { type Job, orderInForce, readOwnJob, renderedFile, STORED } from "@isoglot/queue/jobs";
import { decodeText } from "@isoglot/text/encoding";
import pLimit from "p-limit";
import { z } from "zod";
import { type Routes, signalOf } from "../api.js";
import { chooseOutput, openStored, readyOutput } from "../outputs.js";
import { IdParams, OutputQuery } from "../schemas.js";
import { sendFile } from "../send-file.js";

const OFFICE = /officedocument|opendocument|msword|ms-word|ms-excel|ms-powerpoint/;
/** The two sides of one comparison. */
const CONVERSIONS_AT_ONCE = 2;
const CONVERSION_TIMEOUT_MS = 120_000;
const MOST_CONVERTED_MB = 100;
const MOST_MEGAPIXELS = 40;
const LONGEST_SIDE = 2400;
const MOST_TEXT_BYTES = 2 ** 18;

const PreviewQuery = z.object({
  ...OutputQuery,
  side: z.enum(["source", "result"]).default("result"),
  page: z.coerce.number().int().min(1).default(1).describe("Of a TIFF; `isoglot-pages` says how many it has"),
});

/** A stored file, and what the job knows of it. */
interface Subject {
  key: string;
  mime: string;
  language?: string;
  encoding?: string;
}

async function findSubject(
  service: Service,
  job: Job,
  query: z.infer<typeof PreviewQuery>,
  signal: AbortSignal,
): Promise<Subject> {
  const { id } = job.spec;
  const name = chooseOutput(job, query.side === "source" ? { ...query, to: job.spec.to[0] } : query);
  const document = await readStoredJson<StoredDocument>(service.store, STORED.document(id, name.file));
  if (!document) throw new IsoglotError("conflict", "The file has not been read.");
  const { mime, from } = document;
  if (query.side === "source") {
    const { settings } = orderInForce(job, name.file);
    const encoding = typeof settings.encoding === "string" ? settings.encoding : undefined;
    return { key: STORED.source(id, name.file), mime, language: from, encoding };
  }
  const { rendering, report } = await readyOutput(service, job, name, signal);
  const converted = report?.output ? formatOfName(`result.${report.output}`) : undefined;
  return {
    key: renderedFile(STORED.rendering(id, name.file, name.to, rendering)),
    mime: converted?.mime ?? mime,
    language: name.to,
  };
}

/** Stops reading once it has more than `most` bytes. */
async function readStart(stream: Readable, most: number): Promise<Buffer> {
  async function* start() {
    let size = 0;
    for await (const chunk of stream) {
      yield chunk;
      size += chunk.length;
      if (size > most) return;
    }
  }
  return buffer(start());
}

async function readWhole(service: Service, { key }: Subject): Promise<Buffer> {
  const most = MOST_CONVERTED_MB * 2 ** 20;
  const bytes = await readStart(await openStored(service, key), most);
  if (bytes.length <= most) return bytes;
  throw new IsoglotError("limit-exceeded", `A preview is made of files up to ${MOST_CONVERTED_MB} MB.`);
}

async function asText(service: Service, { key, language, encoding }: Subject) {
  const bytes = await readStart(await openStored(service, key), MOST_TEXT_BYTES);
  const isCut = bytes.length > MOST_TEXT_BYTES;
  const start = isCut ? bytes.subarray(0, endOfWholeCharacters(bytes.subarray(0, MOST_TEXT_BYTES))) : bytes;
  return { bytes: Buffer.from(decodeText(start, { from: language, encoding }).text), isCut };
}

/** Half a character at the end would pass for another encoding, so the cut comes before a space or a line break. */
function endOfWholeCharacters(bytes: Buffer): number {
  const isWide = bytes.subarray(0, 4).includes(0) || bytes.readUInt16BE() >= 0xfeff;
  if (isWide) return bytes.length;
  const blank = Math.max(bytes.lastIndexOf(" "), bytes.lastIndexOf("\n"));
  // With no blank at all, before the last byte that begins a character in UTF-8.
  return blank > 0 ? blank : bytes.findLastIndex((byte) => byte >> 6 !== 0b10);
}

async function asPng(service: Service, subject: Subject, page: number) {
  const { openPicture, toSharp } = await import("@isoglot/page/pictures");
  const picture = await openPicture(await readWhole(service, subject), subject.mime, MOST_MEGAPIXELS);
  if (page > picture.pageCount) throw new IsoglotError("not-found", "The picture has no such page.");
  const raster = await picture.readPage(page - 1);
  const bytes = await toSharp(raster)
    .resize(LONGEST_SIDE, LONGEST_SIDE, { fit: "inside", withoutEnlargement: true })
    .png()
    .toBuffer();
  return { bytes, pages: picture.pageCount, width: raster.width };
}

export const previewRoutes: Routes = (api, service) => {
  const inTurn = pLimit(CONVERSIONS_AT_ONCE);

  /** The PDF is kept beside its file, so it goes when an edit replaces the rendering. */
  async function asPdf(subject: Subject, from: string, signal: AbortSignal): Promise<Buffer> {
    const key = STORED.preview(subject.key);
    const kept = await readStored(service.store, key);
    if (kept) return kept;
    requireLibreOffice("Showing the pages of an Office file");
    return inTurn(async () => {
      signal.throwIfAborted();
      const conversion = { from, to: "pdf", signal, timeoutMs: CONVERSION_TIMEOUT_MS };
      const pdf = await convertWithLibreOffice(await readWhole(service, subject), conversion);
      await service.store.write(key, pdf);
      return pdf;
    });
  }

  api.get(
    "/v1/jobs/:id/preview",
    {
      schema: {
        tags: ["jobs"],
        summary:
          "A source or result for a browser: Office as PDF, TIFF as PNG, text as UTF-8, the rest as it is",
        params: IdParams,
        querystring: PreviewQuery,
        produces: ["application/octet-stream"],
      },
    },
    async ({ owner, params, query }, reply) => {
      const signal = signalOf(reply);
      const job = await readOwnJob(service.redis, owner, params.id);
      const subject = await findSubject(service, job, query, signal);
      const send = (bytes: Buffer, mime: string) =>
        sendFile(reply, Readable.from(bytes), { name: "preview", mime, size: bytes.length });

      const { mime } = subject;
      const format = formatOfMime(mime);
      if (OFFICE.test(mime)) {
        return send(await asPdf(subject, format?.extensions[0]?.slice(1) ?? "", signal), "application/pdf");
      }
      if (mime === "image/tiff") {
        const { bytes, pages, width } = await inTurn(() => asPng(service, subject, query.page));
        reply.header("isoglot-pages", pages).header("isoglot-width", width);
        return send(bytes, "image/png");
      }
      if (!format?.binary) {
        const { bytes, isCut } = await asText(service, subject);
        reply.header("isoglot-truncated", isCut);
        return send(bytes, "text/plain; charset=utf-8");
      }
      if (!/^(image|audio|video)\/|^application\/pdf$/.test(mime)) {
        throw new IsoglotError("unsupported-format", `There is no preview of ${format.name} files.`);
      }
      return sendFile(reply, await openStored(service, subject.key), { name: "preview", mime });
    },
  );
};
