import {
  type Content,
  type Extraction,
  type Fit,
  type Hooks,
  IsoglotError,
  type Layout,
  messageOf,
  type Nesting,
  type RemoteServices,
  type Rendered,
  type RenderInput,
  type Settings,
  type SiteGenerator,
  type StageContext,
  toIsoglotError,
} from "@isoglot/model";
import { loadContent } from "@isoglot/platform/content";
import type { Format } from "../formats/format.js";
import { resolveFormat } from "../formats/table.js";
import { isForTranslating } from "../formats/tool-files.js";
import type { ExpectedFile } from "./pool-width.js";

/** A stage's input is plain data, so that it can run in another process. */
interface Task {
  mime: string;
  name?: string;
  from?: string;
  settings: Settings;
}

interface ExtractTask extends Task, Omit<Nesting, "accepts"> {
  stage: "extract";
  bytes: Content;
  targets: string[];
  site?: SiteGenerator;
  onlyKeys?: string[];
  /** Whether the renderer is first asked if it can write each of the targets. */
  checksTargets?: boolean;
}

interface RenderTask<Stage = "render"> extends Task {
  stage: Stage;
  target: string;
  input: RenderInput<Layout, Content>;
}

export type StageRequest = ExtractTask | RenderTask<"measure"> | RenderTask;

export interface StageResults {
  extract: Extraction;
  measure: Fit[];
  render: Rendered<Content>;
}

export interface StageHooks extends Hooks {
  services: RemoteServices;
}

/** The work that costs CPU and reads untrusted bytes. */
export interface Stages {
  /**
   * Told of the files that are about to come, so that it can get ready meanwhile. `onBusy` is called once another
   * process has a stage to work on, which leaves this one time for a chore.
   */
  expect?(files: readonly ExpectedFile[], onBusy?: () => void): void;
  run<Request extends StageRequest>(
    request: Request,
    hooks: StageHooks,
  ): Promise<StageResults[Request["stage"]]>;
}

/** A file in a form that its format takes: a name can promise sound where there is none. */
const contentFor = (format: Format, content: Content) => (format.onDisk ? content : loadContent(content));

async function extract(format: Format, task: ExtractTask, context: StageContext): Promise<Extraction> {
  const { targets, within, room, site, onlyKeys } = task;
  for (const target of task.checksTargets ? targets : [])
    await (await format.renderer()).renderer.check?.({ ...context, target });
  const [{ extractor }, bytes] = await Promise.all([format.extractor(), contentFor(format, task.bytes)]);
  try {
    const nesting = { within, room, accepts: isForTranslating };
    return await extractor.extract(bytes, { ...context, targets, nesting, site, onlyKeys });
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
}

/** Reads an output again, so that none is written that its own format would refuse. */
async function verify(format: Format, { bytes, warnings }: Rendered<Content>, context: StageContext) {
  const { extractor } = await format.extractor();
  // The output may have changed to UTF-8, so the user's word on the input's encoding no longer holds.
  const reencoded = warnings.some(({ code }) => code === "encoding-changed");
  const settings = reencoded ? { ...context.settings, encoding: undefined } : context.settings;
  await extractor.verify?.(bytes, { ...context, settings }).catch((error: unknown) => {
    const message = `The translation would not be valid ${format.name}, so nothing was written: ${messageOf(error)}`;
    throw new IsoglotError("invalid-output", message, { cause: error });
  });
}

async function run(request: StageRequest, { signal, onProgress, services }: StageHooks): Promise<unknown> {
  signal?.throwIfAborted();
  const { mime, name, from, settings } = request;
  const format = resolveFormat(mime);
  const shared = { mime, name, from, settings, signal, onProgress, services };
  if (request.stage === "extract") return extract(format, request, shared);
  const { renderer } = await format.renderer();
  const context = { ...shared, target: request.target };
  const input = { ...request.input, bytes: await contentFor(format, request.input.bytes) };
  if (request.stage === "measure") return (await renderer.measure?.(input, context)) ?? [];
  const rendered = await renderer.render(input, context);
  if (rendered.bytes !== input.bytes) await verify(format, rendered, shared);
  return rendered;
}

export const inlineStages: Stages = { run: run as Stages["run"] };
