import { createHash } from "node:crypto";
import { join } from "node:path";
import { IsoglotError, messageOf } from "@isoglot/model";
import { writeAtomically } from "../files.js";
import { httpFetch } from "../http.js";
import type { HubSource } from "./pack.js";

interface Download {
  response: Response;
  statedDigest?: string;
}

/** Follows redirects itself: the hub states a large file's digest on the redirect, not on the file. */
async function request(source: HubSource, signal?: AbortSignal): Promise<Download> {
  const hub = new URL(process.env.HF_ENDPOINT ?? "https://huggingface.co");
  let url = new URL(
    `${hub.href.replace(/\/$/, "")}/${source.repo}/resolve/${source.revision ?? "main"}/${source.file}`,
  );
  let statedDigest: string | undefined;
  for (let hop = 0; hop < 10; hop++) {
    const token = url.origin === hub.origin ? process.env.HF_TOKEN : undefined;
    const headers = token ? { authorization: `Bearer ${token}` } : undefined;
    const response = await httpFetch(url, { redirect: "manual", headers, signal });
    statedDigest ??= response.headers.get("x-linked-etag")?.match(/\b[0-9a-f]{64}\b/)?.[0];
    const location = response.headers.get("location");
    if (!location || response.ok) return { response, statedDigest };
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new Error("too many redirects");
}

export async function fetchFromHub(
  source: HubSource,
  packFolder: string,
  report: (share: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  const fail = (cause: unknown) =>
    signal?.aborted
      ? new IsoglotError("cancelled", "Cancelled.")
      : new IsoglotError(
          "download-failed",
          `Cannot download ${source.repo}/${source.file}: ${messageOf(cause)}.`,
        );
  const { response, statedDigest } = await request(source, signal).catch((error: Error) => {
    throw fail(error.cause ?? error);
  });
  if (!response.ok) {
    await response.body?.cancel();
    if (source.optional && response.status === 404) return;
    throw fail(`the hub answered ${response.status}`);
  }
  const size = Number(response.headers.get("content-length"));
  async function* checkedChunks(): AsyncGenerator<Uint8Array> {
    const hash = createHash("sha256");
    let received = 0;
    try {
      for await (const chunk of response.body ?? []) {
        hash.update(chunk);
        received += chunk.length;
        if (size) report(Math.min(received / size, 1));
        yield chunk;
      }
    } catch (error) {
      throw fail(error);
    }
    const expected = source.sha256 ?? statedDigest;
    if (expected && hash.digest("hex") !== expected) throw fail("it does not match its checksum");
  }
  await writeAtomically(join(packFolder, source.as ?? source.file), checkedChunks());
}
