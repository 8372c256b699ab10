import { openAsBlob } from "node:fs";
import { basename } from "node:path";
import type { SegmentPage } from "@isoglot/api/routes";
import {
  type Content,
  type Hooks,
  IsoglotError,
  isOnDisk,
  type Translations,
  type Warning,
  type WarningCode,
} from "@isoglot/model";
import type { Source, Supplier, TranslatedDocument } from "@isoglot/pipeline";
import { formatOfName } from "@isoglot/pipeline";
import type { LoadedConfig } from "@isoglot/project/settings";
import type { JobView } from "@isoglot/queue/jobs";
import pLimit from "p-limit";
import { type Client, connect, jobPath } from "./client.js";
import { remoteOrderOf } from "./order.js";
import { downloadOutput, runUpload } from "./upload.js";

const UPLOADS_AT_ONCE = 8;

/** Where a file is read and written here, the service's word counts for its translating alone. */
const OF_THE_RUN: readonly WarningCode[] = [
  "budget-reached",
  "option-ignored",
  "same-language",
  "store-unavailable",
];
const OF_RENDERING: readonly WarningCode[] = ["translation-adjusted"];
const NOT_READ: Warning = {
  code: "segment-failed",
  message: "Left in the source language: the service's settings leave it out.",
};

function outputOf({ outputs }: JobView, to: string) {
  const { report, error, sidecars = [] } = outputs.find((output) => output.to === to) ?? {};
  if (report) return { report, sidecars };
  throw new IsoglotError(error?.code ?? "cancelled", error?.message ?? "The job was cancelled.");
}

async function fetchDocument(client: Client, job: JobView, to: string): Promise<TranslatedDocument> {
  const { report, sidecars: endings } = outputOf(job, to);
  const fetchSidecar = async (suffix: string) => ({
    suffix: basename(suffix),
    mime: formatOfName(`_${suffix}`)?.mime ?? "application/octet-stream",
    bytes: await downloadOutput(client, job.id, to, suffix),
  });
  const [bytes, sidecars] = await Promise.all([
    downloadOutput(client, job.id, to),
    Promise.all(endings.map(fetchSidecar)),
  ]);
  return { report, bytes, sidecars, translations: {}, renderWarnings: [] };
}

async function fetchSegments(client: Client, { id }: JobView, to: string): Promise<SegmentPage["segments"]> {
  let segments: SegmentPage["segments"] = [];
  for (;;) {
    const query = new URLSearchParams({ to, offset: `${segments.length}` });
    const page = await client.json<SegmentPage>("GET", `${jobPath(id)}/segments?${query}`);
    segments = segments.concat(page.segments);
    if (page.segments.length === 0 || segments.length >= page.total) return segments;
  }
}

/** Translations by the service that `remote` names. */
export async function remoteSupplier(config: LoadedConfig): Promise<Supplier> {
  const order = await remoteOrderOf(config);
  const { remote, format } = config.settings;
  const limit = pLimit(UPLOADS_AT_ONCE);

  async function upload(
    { bytes, name = "input" }: Source<Content>,
    to: string[],
    from: string | undefined,
    { signal, onProgress, output }: Hooks & { output?: string },
  ) {
    const client = connect(config.settings, signal);
    const content = isOnDisk(bytes) ? await openAsBlob(bytes.path) : new Blob([Buffer.from(bytes)]);
    const settings = { ...order.settings, format, from, output_format: output };
    const job = await limit(() =>
      runUpload(client, { name, content }, { ...order, to, settings }, ({ outputs }) => {
        const progress = outputs.find((output) => output.progress)?.progress;
        if (progress) onProgress?.(progress);
      }),
    );
    return { client, job };
  }

  return {
    name: ["remote", remote && URL.canParse(remote) && new URL(remote).host, order.model]
      .filter(Boolean)
      .join(":"),
    async delegate(source, { targets, from, ...hooks }) {
      const { client, job } = await upload(source, targets, from, hooks);
      return targets.map((to) => fetchDocument(client, job, to));
    },
    async translate(segments, { source, document, to, ...hooks }) {
      if (segments.length === 0) return { provider: "remote", translations: {}, warnings: [] };
      const { client, job } = await upload(source, [to], document.from, hooks);
      const { provider, model, terms, brief, usage, warnings: reported } = outputOf(job, to).report;
      const theirs = await fetchSegments(client, job, to);
      // The service's own settings can number the segments otherwise, so the text must agree too.
      const byText = new Map(theirs.map((segment) => [segment.source, segment]));
      const byId = new Map(theirs.map((segment) => [segment.id, segment]));
      const translations: Translations = {};
      const warnings = reported.filter(({ code, segment }) => !segment && OF_THE_RUN.includes(code));
      for (const { id, text, place } of segments) {
        const found = byId.get(id)?.source === text ? byId.get(id) : byText.get(text);
        if (found?.translation !== undefined)
          translations[id] = { text: found.translation, origin: found.origin ?? "provider" };
        const said = found?.warnings ?? (found ? [] : [NOT_READ]);
        warnings.push(
          ...said
            .filter(({ code }) => !OF_RENDERING.includes(code))
            .map((warning) => ({ ...warning, place, segment: id })),
        );
      }
      return { provider, model, terms, brief, usage, translations, warnings };
    },
  };
}
