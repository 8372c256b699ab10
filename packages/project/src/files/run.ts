import { setMaxListeners } from "node:events";
import { setImmediate } from "node:timers/promises";
import { toIsoglotError } from "@isoglot/model";
import type { Session } from "@isoglot/pipeline";
import { formatOfName } from "@isoglot/pipeline";
import { statSync } from "@isoglot/platform/disk";
import pLimit from "p-limit";
import { BackupRun } from "../backups/backup-run.js";
import { LockFiles } from "../locale/lock-file.js";
import { digestOfFile, digestSettings, isFresh, type Recipe } from "./freshness.js";
import { withSource } from "./open-source.js";
import { type Plan, type PlannedFile, type PlannedOutput, type PlanRequest, planRun } from "./plan.js";
import { type FileResult, type RunResult, summariseRun } from "./results.js";
import type { RunContext, RunHooks } from "./run-context.js";

/** Few files this large are held in memory at once, however many small ones are. */
const LARGE_FILE = { bytes: 20 * 2 ** 20, atOnce: 2 };
/** Files up to this size keep their order, so that neighbours share requests. */
const LIGHT_FILE_BYTES = 32 * 1024;
const SAVE_INTERVAL_MS = 2000;
/** Hashing is synchronous, and pauses this often so that signals and timers are heard. */
const LONGEST_BLOCK_MS = 50;

export interface RunRequest
  extends Omit<PlanRequest, "settings" | "readOnly" | "isShare">,
    RunHooks,
    Pick<RunContext, "guardOutput" | "supplier"> {
  check?: boolean;
  /** Of all the files that the inputs stand for, work on these alone: one worker's share of a folder. */
  only?: readonly string[];
  /** The id to keep backups under, so that those of all shares can be restored as one. */
  backupRun?: string;
  /** Waited for once there is a backup under that id, before any file is replaced. */
  onFirstBackup?: () => Promise<unknown>;
}

interface DueFile {
  file: PlannedFile;
  outputs: PlannedOutput[];
  digest: string;
  /** In bytes. */
  size: number;
}

/** Starts the processes that will read the files. While they read the first, this one loads the translator's code. */
function getReady(session: Session, due: readonly DueFile[]): void {
  const files = due.flatMap(({ file, size }) => {
    const mime = formatOfName(file.input)?.mime;
    return mime ? [{ mime, size }] : [];
  });
  session.stages.expect?.(files, async () => {
    // The first file that needs an engine reports why there is none.
    const translator = await session.translator().catch(() => undefined);
    await translator?.getReady?.();
  });
}

async function recipeOf(session: Session, { check, supplier }: RunRequest): Promise<Recipe> {
  const digests = digestSettings(session.settings);
  if (supplier && !check) return { ...digests, engine: supplier.name };
  // With no engine, what is up to date can still be skipped; the first file that needs one reports why.
  const engine = check ? undefined : (await session.translator().catch(() => undefined))?.engine;
  return { ...digests, engine: engine && [engine.provider, engine.model].filter(Boolean).join(":") };
}

/** Sorts outputs into those that are up to date and those that are due, by hashing the inputs and no more. */
async function findDue(plan: Plan, recipe: Recipe, settle: (result: FileResult) => void): Promise<DueFile[]> {
  const due: DueFile[] = [];
  let lastPause = performance.now();
  for (const file of plan.files) {
    if (performance.now() - lastPause > LONGEST_BLOCK_MS) {
      await setImmediate();
      lastPause = performance.now();
    }
    const { input, manifest } = file;
    let digest = "";
    try {
      if (manifest) digest = digestOfFile(input);
    } catch {
      // Reading it for translation will fail too, and say why.
    }
    const outputs = file.outputs.filter((output) => {
      const fresh = isFresh(manifest?.get(output.path), digest, output, recipe);
      if (fresh) settle({ input, to: output.to, output: output.path, status: "unchanged" });
      return !fresh;
    });
    if (outputs.length === 0) continue;
    due.push({ file, outputs, digest, size: statSync(input, { throwIfNoEntry: false })?.size ?? 0 });
  }
  return due;
}

/** Works through the files. What stops the run stops them all, and is thrown once they have stopped. */
async function workThrough(
  due: DueFile[],
  { inputs, overwrite = false, track = false }: RunRequest,
  shared: RunContext,
  settle: (result: FileResult) => void,
) {
  const [{ mirrorFile }, { overwriteFile }, { readAhead }] = await Promise.all([
    import("./mirror-file.js"),
    import("./overwrite-file.js"),
    import("./read-ahead.js"),
  ]);
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, ...(shared.signal ? [shared.signal] : [])]);
  setMaxListeners(0, signal);
  const context = { ...shared, signal };
  context.readAhead = await readAhead(inputs, due, overwrite, context);
  const [small, large] = [pLimit(shared.session.settings.threads), pLimit(LARGE_FILE.atOnce)];

  async function work(item: DueFile): Promise<void> {
    const isFilledInPlace = item.outputs.some(({ path }) => path === item.file.input);
    // Each language changes the file that the next one reads.
    for (const outputs of isFilledInPlace ? item.outputs.map((output) => [output]) : [item.outputs])
      await workOn({ ...item, outputs });
  }

  async function workOn({ file, outputs, digest }: DueFile): Promise<void> {
    if (signal.aborted) return;
    const willReplace = overwrite || outputs.some(({ path }) => path === file.input);
    // Nobody is there to see that a copy has ended when a watch or a schedule starts a run.
    const quietMs = willReplace && track ? context.session.settings.settle_seconds * 1000 : 0;
    const waiting = context.check || context.session.dryRun ? undefined : { quietMs, willReplace, signal };
    const halt = (error: unknown) => stop.abort(error);
    await withSource(
      file.input,
      context.session.settings,
      (source) => {
        const results = overwrite
          ? outputs.map(({ to }) => overwriteFile(file, source, to, context))
          : mirrorFile(file, source, outputs, digest, context);
        return Promise.all(results.map((result) => result.then(settle).catch(halt)));
      },
      waiting,
    ).catch(halt);
  }

  // The largest go first, so that no core is left to finish one alone.
  const weightOf = ({ size }: DueFile) => Math.max(size, LIGHT_FILE_BYTES);
  const ordered = due.toSorted((a, b) => weightOf(b) - weightOf(a));
  await Promise.all(ordered.map((item) => (item.size > LARGE_FILE.bytes ? large : small)(work, item)));
  if (signal.aborted) throw toIsoglotError(signal.reason, "cancelled");
}

/** What a run would do, without doing it: the outputs that are due, and the results that need no work. */
export async function surveyFiles(session: Session, request: RunRequest) {
  const plan = await planRun({ ...request, settings: session.settings, readOnly: true });
  const settled = [...plan.settled];
  const due = await findDue(plan, await recipeOf(session, request), (result) => settled.push(result));
  return { settled, due: due.map(({ file, outputs }) => ({ input: file.input, outputs })) };
}

/** Translates files, folders and globs on one session. A file that fails does not stop the others. */
export async function runFiles(session: Session, request: RunRequest): Promise<RunResult> {
  const { settings } = session;
  const { signal, onProgress, guardOutput, supplier, check = false, overwrite = false } = request;
  const only = request.only && new Set(request.only);
  const whole = await planRun({ ...request, settings, readOnly: check || session.dryRun, isShare: !!only });
  const plan = only ? { files: whole.files.filter(({ input }) => only.has(input)), settled: [] } : whole;
  const total = plan.files.reduce((sum, { outputs }) => sum + outputs.length, plan.settled.length);
  const results: FileResult[] = [];
  const settle = (result: FileResult) => {
    results.push(result);
    request.onFile?.(result, results.length, total);
  };
  plan.settled.forEach(settle);

  const recipe = await recipeOf(session, request);
  const due = await findDue(plan, recipe, settle);
  if (due.length === 0) return summariseRun(results);
  if (!check && !supplier) getReady(session, due);

  const manifests = [...new Set(plan.files.flatMap(({ manifest }) => manifest ?? []))];
  for (const { folder } of manifests) await guardOutput?.(folder);
  const locks = new LockFiles();
  const planned = new Set(
    whole.files.flatMap(({ input, outputs }) => [input, ...outputs.map(({ path }) => path)]),
  );
  const formats = [...new Set(whole.files.flatMap(({ input }) => formatOfName(input) ?? []))];
  const save = () => Promise.all([...manifests, locks].map((store) => store.save()));
  // Saved as it goes, so that a killed run keeps most of its progress. The last save reports any failure.
  const timer = setInterval(() => save().catch(() => undefined), SAVE_INTERVAL_MS);
  const backups = new BackupRun(
    overwrite ? "overwrite" : "output",
    settings.backup_ttl_days,
    request.backupRun,
    request.onFirstBackup,
  );
  try {
    await workThrough(
      due,
      request,
      { session, supplier, recipe, backups, locks, planned, formats, check, signal, onProgress, guardOutput },
      settle,
    );
  } finally {
    clearInterval(timer);
    await backups.close();
    await save();
  }
  const order = (file: FileResult) => `${file.input}\0${file.to ?? ""}`;
  results.sort((a, b) => (order(a) < order(b) ? -1 : 1));
  return summariseRun(results, backups.isUsed ? backups.id : undefined);
}
