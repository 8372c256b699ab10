import { randomBytes } from "node:crypto";
import { createReadStream } from "node:fs";
import { type Content, isOnDisk, type Sidecar } from "@isoglot/model";
import type { Report } from "@isoglot/pipeline";
import type { Output, OutputName } from "@isoglot/queue/jobs";
import { renderedFile, STORED } from "@isoglot/queue/jobs";
import { fromStorage, type TaskContext } from "./task-context.js";

export interface Rendering {
  bytes: Content;
  sidecars?: Sidecar[];
}

/** Stores a result under a name of its own, so that no download ever meets a file that is being replaced. */
export async function storeRendering(
  { service }: TaskContext,
  id: string,
  { file, to }: OutputName,
  { bytes, sidecars = [] }: Rendering,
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

export const statusOf = ({ status }: Report): Output["status"] =>
  status === "partial" ? "partial" : "translated";
