import { basename } from "node:path";
import { IsoglotError } from "@isoglot/model";
import { formatOfName } from "@isoglot/pipeline/formats/table";
import type { BytesResult, translateBytes } from "@isoglot/pipeline/library";
import type { LoadedConfig } from "@isoglot/pipeline/settings/load-config";
import { connect } from "./client.js";
import { remoteOrderOf } from "./order.js";
import { downloadOutput, runUpload } from "./upload.js";

/** Stands in for `translateBytes`, with a service doing the work. */
export function remoteTranslator(config: LoadedConfig): typeof translateBytes {
  return async (bytes, { name = "input", signal, onProgress }) => {
    const client = connect(config.settings, signal);
    const order = await remoteOrderOf(config);
    order.settings.format = config.settings.format;
    const job = await runUpload(
      client,
      { name, content: new Blob([Buffer.from(bytes)]) },
      order,
      ({ outputs }) => {
        const progress = outputs.find((output) => output.progress)?.progress;
        if (progress) onProgress?.(progress);
      },
    );
    return Promise.all(
      job.outputs.map(async ({ to = "", report, error, sidecars = [] }): Promise<BytesResult> => {
        if (!report)
          throw new IsoglotError(error?.code ?? "cancelled", error?.message ?? "The job was cancelled.");
        const fetchSidecar = async (suffix: string) => ({
          suffix: basename(suffix),
          mime: formatOfName(`_${suffix}`)?.mime ?? "application/octet-stream",
          bytes: await downloadOutput(client, job.id, to, suffix),
        });
        return {
          ...report,
          bytes: await downloadOutput(client, job.id, to),
          sidecars: await Promise.all(sidecars.map(fetchSidecar)),
        };
      }),
    );
  };
}
