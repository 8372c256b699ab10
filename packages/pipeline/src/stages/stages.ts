import {
  type Content,
  type Extraction,
  type Hooks,
  IsoglotError,
  type Layout,
  messageOf,
  type Rendered,
  type RenderInput,
  type Settings,
  type StageContext,
  toIsoglotError,
} from "@isoglot/model";
import { loadContent } from "@isoglot/platform/content";
import { resolveFormat } from "../formats/table.js";
import { createRemoteServices } from "./remote-services.js";

/** A stage's input is plain data, so that it can run in another process. */
export interface StageTask {
  mime: string;
  name?: string;
  from?: string;
  settings: Settings;
}

export interface ExtractTask extends StageTask {
  bytes: Content;
  targets: string[];
}

export interface CheckTask extends StageTask {
  target: string;
}

export interface RenderTask extends CheckTask {
  input: RenderInput<Layout, Content>;
}

/** The work that costs CPU and reads untrusted bytes. */
export interface Stages {
  /** Told the formats of the files that are about to come, so that it can get ready meanwhile. */
  expect?(mimes: readonly string[]): void;
  extract(task: ExtractTask, hooks: Hooks): Promise<Extraction>;
  check(task: CheckTask, hooks: Hooks): Promise<void>;
  render(task: RenderTask, hooks: Hooks): Promise<Rendered<Content>>;
}

function contextOf({ mime, name, from, settings }: StageTask, { signal, onProgress }: Hooks): StageContext {
  signal?.throwIfAborted();
  return { mime, name, from, settings, signal, onProgress, services: createRemoteServices(settings, signal) };
}

/** A task's format, and its file in a form that the format takes: a name can promise sound where there is none. */
async function openTask({ mime }: StageTask, content: Content) {
  const format = resolveFormat(mime);
  return { format, bytes: format.onDisk ? content : await loadContent(content) };
}

export const inlineStages: Stages = {
  async extract(task, hooks) {
    const { format, bytes } = await openTask(task, task.bytes);
    const { extractor } = await format.extractor();
    try {
      return await extractor.extract(bytes, { ...contextOf(task, hooks), targets: task.targets });
    } catch (error) {
      const coded = toIsoglotError(error);
      if (coded.code !== "internal") throw coded;
      if (error instanceof RangeError && /call stack/i.test(error.message)) {
        throw new IsoglotError("limit-exceeded", "The file is nested too deeply to read.", { cause: error });
      }
      throw new IsoglotError("corrupt-file", `Cannot read it as ${format.name}: ${coded.message}`, {
        cause: error,
      });
    }
  },

  async check(task, hooks) {
    const { renderer } = await resolveFormat(task.mime).renderer();
    await renderer.check?.({ ...contextOf(task, hooks), target: task.target });
  },

  async render(task, hooks) {
    const { format, bytes } = await openTask(task, task.input.bytes);
    const [{ renderer }, { extractor }] = await Promise.all([format.renderer(), format.extractor()]);
    const context = contextOf(task, hooks);
    const rendered = await renderer.render({ ...task.input, bytes }, { ...context, target: task.target });
    if (rendered.bytes === bytes) return rendered;
    // The output may have changed to UTF-8, so the user's word on the input's encoding no longer holds.
    const reencoded = rendered.warnings.some(({ code }) => code === "encoding-changed");
    const settings = reencoded ? { ...task.settings, encoding: undefined } : task.settings;
    await extractor.verify?.(rendered.bytes, { ...context, settings }).catch((error: unknown) => {
      const message = `The translation would not be valid ${format.name}, so nothing was written: ${messageOf(error)}`;
      throw new IsoglotError("invalid-output", message, { cause: error });
    });
    return rendered;
  },
};
