import type { Readable } from "node:stream";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadBucketCommand,
  NoSuchKey,
  paginateListObjectsV2,
  S3Client,
} from "@aws-sdk/client-s3";
import { Upload } from "@aws-sdk/lib-storage";
import { IsoglotError, messageOf } from "@isoglot/model";
import type { FileStore } from "./file-store.js";

/** Parts are 5 MB, so an upload of any size holds about this many in memory. */
const PARTS_AT_ONCE = 2;

/** Credentials and region come from the SDK's usual variables and files. */
export function s3Store(location: string, endpoint: string | undefined): FileStore {
  const [Bucket, ...folders] = location.slice("s3://".length).split("/").filter(Boolean);
  if (!Bucket) throw new IsoglotError("invalid-setting", `${location} names no bucket.`);
  const keyOf = (key: string) => [...folders, key].join("/");
  const compatible = {
    endpoint,
    region: process.env.AWS_REGION ?? "us-east-1",
    forcePathStyle: true,
    // Many compatible servers do not know the checksum trailers that the SDK sends by default.
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
  } as const;
  const client = new S3Client({
    requestHandler: { connectionTimeout: 5000, socketTimeout: 60_000 },
    ...(endpoint ? compatible : {}),
  });
  const unavailable = (cause: unknown): never => {
    if (cause instanceof IsoglotError) throw cause;
    throw new IsoglotError("unavailable", `The storage at ${location} failed: ${messageOf(cause)}`, {
      cause,
    });
  };

  async function removeBelow(key: string): Promise<void> {
    for await (const { Contents = [] } of paginateListObjectsV2({ client }, { Bucket, Prefix: key })) {
      const own = Contents.filter(({ Key }) => Key === key || Key?.startsWith(`${key}/`));
      await Promise.all(own.map(({ Key }) => client.send(new DeleteObjectCommand({ Bucket, Key }))));
    }
  }

  return {
    async write(key, Body) {
      const params = { Bucket, Key: keyOf(key), Body };
      await new Upload({ client, params, queueSize: PARTS_AT_ONCE }).done().catch(unavailable);
    },
    open: (key) =>
      client.send(new GetObjectCommand({ Bucket, Key: keyOf(key) })).then(
        ({ Body }) => Body as Readable,
        (error: unknown) => (error instanceof NoSuchKey ? undefined : unavailable(error)),
      ),
    remove: (key) => removeBelow(keyOf(key)).catch(unavailable),
    // A bucket has no size to run out of.
    checkRoom: async () => undefined,
    async check() {
      await client.send(new HeadBucketCommand({ Bucket })).catch(unavailable);
    },
  };
}
