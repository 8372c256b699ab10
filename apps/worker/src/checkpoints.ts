import type { Checkpoints } from "@isoglot/pipeline";
import { loadExtraction, type StoredDocument, type StoredLayout, storeExtraction } from "@isoglot/pipeline";
import { STORED } from "@isoglot/queue/jobs";
import { fromStorage, readJobFile, readJobJson, readJobJsonIfAny, type TaskContext } from "./task-context.js";

/** Keeps an upload's extraction in the storage, so that OCR and transcription are never done twice. */
export function jobCheckpoints(context: TaskContext, id: string, file: number): Checkpoints {
  const write = (key: string, content: string | Uint8Array) =>
    fromStorage(context.service.store.write(key, content, { durable: true }));
  return {
    async load() {
      const document = await readJobJsonIfAny<StoredDocument>(context, STORED.document(id, file));
      if (!document) return undefined;
      const layout = await readJobJson<StoredLayout>(context, STORED.layout(id, file));
      return loadExtraction({ document, layout }, (name) =>
        readJobFile(context, STORED.inner(id, file, name)),
      );
    },
    async save(extracted) {
      const files = new Map<string, Uint8Array>();
      const { document, layout } = storeExtraction(extracted, files);
      for (const [name, bytes] of files) await write(STORED.inner(id, file, name), bytes);
      await write(STORED.layout(id, file), JSON.stringify(layout));
      await write(STORED.document(id, file), JSON.stringify(document));
    },
  };
}
