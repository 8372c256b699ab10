import { randomBytes } from "node:crypto";
import { createReadStream } from "node:fs";
import { type Content, isOnDisk, type Sidecar } from "@isoglot/model";
import type { OutputName } from "@isoglot/queue/jobs/edits";
import type { Output } from "@isoglot/queue/jobs/schema";
import { renderedFile, STORED } from "@isoglot/queue/jobs/stored-files";
import { fromStorage, type TaskContext } from "./task-context.js";

/** Stores a result under a name of its own, so that no download ever meets a file that is being replaced. */
export async function storeRendering(
  { service }: TaskContext,
  id: string,
  { file, to }: OutputName,
  { bytes, sidecars = [] }: { bytes: Content; sidecars?: Sidecar[] },
): Promise<Pick<Output, "rendering" | "size" | "sidecars">> {
  const rendering = randomBytes(6).toString("hex");
  const write = (content: Content, sidecar?: number) =>
    service.store.write(
      renderedFile(STORED.rendering(id, file, to, rendering), sidecar),
      isOnDisk(content) ? createReadStream(content.path) : content,
      {
        durable: true,
      },
    );
  await fromStorage(
    Promise.all([write(bytes), ...sidecars.map((sidecar, index) => write(sidecar.bytes, index))]),
  );
  return {
    rendering,
    size: bytes.length,
    sidecars: sidecars.length > 0 ? sidecars.map(({ suffix }) => suffix) : undefined,
  };
}
