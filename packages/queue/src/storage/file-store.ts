import { join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import type { Settings } from "@isoglot/model";
import { dataFolder } from "@isoglot/platform/folders";
import { folderStore } from "./folder-store.js";

/** Where uploads and results lie. Keys are paths that Isoglot makes; no user's text is ever part of one. */
export interface FileStore {
  /** Readers see the old content or all of the new. With `durable`, it also survives a power cut. */
  write(key: string, content: Uint8Array | string | Readable, options?: { durable?: boolean }): Promise<void>;
  /** Nothing where there is no such file. */
  open(key: string): Promise<Readable | undefined>;
  /** Removes a file, or all that lies below a key. */
  remove(key: string): Promise<void>;
  /** Throws where the store cannot be used. */
  check(): Promise<void>;
  /** Throws `disk-full` where no more work should be taken on. */
  checkRoom(): Promise<void>;
}

export async function openFileStore({
  storage,
  s3_endpoint,
  min_free_mb,
}: Settings["service"]): Promise<FileStore> {
  if (storage?.startsWith("s3://")) return (await import("./s3-store.js")).s3Store(storage, s3_endpoint);
  return folderStore(storage ? resolve(storage) : join(dataFolder(), "jobs"), min_free_mb);
}

export async function readStored(store: FileStore, key: string): Promise<Buffer | undefined> {
  const stream = await store.open(key);
  return stream && buffer(stream);
}

export async function readStoredJson<Value>(store: FileStore, key: string): Promise<Value | undefined> {
  const bytes = await readStored(store, key);
  return bytes && JSON.parse(bytes.toString());
}
