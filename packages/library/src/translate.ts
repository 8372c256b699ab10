import { statSync } from "node:fs";
import {
  describeLanguage,
  type Hooks,
  IsoglotError,
  mergeSettings,
  type Progress,
  resolveLanguage,
  resolveTargets,
  type Settings,
  type SettingsInput,
  type Sidecar,
  toIsoglotError,
} from "@isoglot/model";
import {
  inMemory,
  type Report,
  runDocument,
  type Session,
  type SessionOptions,
  type Source,
  type Supplier,
  withSession,
} from "@isoglot/pipeline";
import type { RunHooks, RunResult } from "@isoglot/project/files";
import type { TranslatorOptions } from "@isoglot/translator";

export interface TranslateOptions {
  /** A code or an English name. Detected when absent. */
  from?: string;
  /** A provider's name, the path of a provider module, what a provider factory made, or your own object. */
  provider?: string | TranslatorOptions["provider"];
  /** Any setting, spelled as in `isoglot.toml`. No settings file is read unless you pass what `loadConfig` gives. */
  settings?: SettingsInput;
  /** Count segments, requests and tokens, and call and write nothing. */
  dryRun?: boolean;
  /** Told once, where the engine was chosen for want of a better one. */
  onNotice?: (notice: string) => void;
}

export interface BytesOptions extends TranslateOptions, Hooks {
  /** One language or several; `settings.to` when absent. */
  to?: string | readonly string[];
  /** The file's name, which helps to tell its format. */
  name?: string;
  /** False skips the detector's start-up, unless the engine needs the source language. */
  detectLanguage?: boolean;
  /** For plain text and Markdown: the output, piece by piece as it becomes final. */
  onText?: (text: string, to: string) => void;
}

export interface BytesResult extends Report {
  bytes: Uint8Array;
  sidecars: Sidecar[];
}

export interface TextOptions extends Omit<BytesOptions, "to" | "name"> {
  to: string;
}

export interface TextResult extends Report {
  text: string;
}

export interface FileOptions extends TranslateOptions, RunHooks {
  /** One language or several; `settings.to` when absent. PO files in a tree of languages need none. */
  to?: string | readonly string[];
  /** A file, a folder, or a pattern with `{locale}`, `{dir}`, `{name}` and `{ext}`. */
  out?: string;
  /** Translate in place, with a backup. */
  overwrite?: boolean;
  /** Only report which outputs are missing or stale. */
  check?: boolean;
  /** Also record the outputs of files that are named one by one, and skip them while they are up to date. */
  track?: boolean;
}

function settingsOf({ settings = {}, from, provider }: TranslateOptions): Settings {
  return mergeSettings(settings, { from, provider: typeof provider === "string" ? provider : undefined });
}

async function inSession<Result>(
  options: TranslateOptions,
  extra: Pick<SessionOptions, "stages">,
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  const { dryRun, onNotice } = options;
  const provider = typeof options.provider === "string" ? undefined : options.provider;
  try {
    return await withSession({ settings: settingsOf(options), provider, dryRun, onNotice, ...extra }, use);
  } catch (error) {
    throw toIsoglotError(error);
  }
}

/** What Isoglot's own programs may add to a call. It is no part of the public library. */
export interface Extras {
  supplier?: Supplier;
}

/** Translates a file held in memory on a session. There is one result for each target language, in their order. */
export async function bytesOn(
  session: Session,
  source: Source,
  options: BytesOptions & Extras,
): Promise<BytesResult[]> {
  const { signal, onProgress, onText, supplier } = options;
  const targets = resolveTargets(options.to ?? session.settings.to);
  if (targets.length === 0) throw new IsoglotError("usage", "Name a target language, as in --to es.");
  const detectLanguage =
    options.detectLanguage !== false || !!supplier || (await session.translator()).engine.needsSource;
  const streams = onText && !session.dryRun;
  const open = streams
    ? (await import("./stream-text.js")).streamingTo(onText, session, source)
    : inMemory<Uint8Array>;
  const route = {
    targets,
    detectLanguage,
    signal,
    onProgress: (progress: Progress) => onProgress?.(progress),
    supplier,
    open,
  };
  const results = await Promise.all(runDocument(session, source, route));
  return results.map(({ report, bytes, sidecars }) => ({ ...report, bytes, sidecars }));
}

/** Translates a string on a session whose settings come from `textSettings`. */
export async function textOn(session: Session, text: string, options: BytesOptions): Promise<TextResult[]> {
  // The engine refuses an empty file, but an empty string is a fair thing to translate.
  const results = await bytesOn(session, { bytes: Buffer.from(text || " ") }, options);
  return results.map(({ bytes, sidecars: _, ...report }) => ({
    ...report,
    text: text && Buffer.from(bytes).toString(),
  }));
}

export function textSettings<Format>(settings: { format?: Format } | undefined) {
  return { ...settings, format: settings?.format ?? "text/plain", encoding: "utf-8" };
}

export function translateSource(source: Source, options: BytesOptions & Extras): Promise<BytesResult[]> {
  return inSession(options, {}, (session) => bytesOn(session, source, options));
}

/** Translates a file held in memory. There is one result for each target language, in their order. */
export function translateBytes(bytes: Uint8Array, options: BytesOptions): Promise<BytesResult[]> {
  return translateSource({ bytes, name: options.name }, options);
}

/** Translates a string: plain text, unless `settings.format` names Markdown, HTML or another text format. */
export async function translateText(text: string, options: TextOptions): Promise<TextResult> {
  const settings = textSettings(options.settings) as SettingsInput;
  const [result, ...more] = await inSession({ ...options, settings }, {}, (session) =>
    textOn(session, text, options),
  );
  if (!result || more.length > 0) throw new IsoglotError("usage", "translateText takes one target language.");
  return result;
}

/** Translates any mix of files, folders and globs in one run. A file that fails is a result, not an error. */
export async function translatePaths(inputs: readonly string[], options: FileOptions): Promise<RunResult> {
  const { runFiles } = await import("@isoglot/project/files");
  const oneFile = inputs.length === 1 && statSync(inputs[0] ?? "", { throwIfNoEntry: false })?.isFile();
  const timeoutMs = settingsOf(options).service.stage_timeout_minutes * 60_000;
  const pool = oneFile
    ? undefined
    : new (await import("@isoglot/pipeline/stage-pool")).StagePool({ timeoutMs, sealLayouts: true });
  return inSession(options, { stages: pool }, (session) => {
    const targets = resolveTargets(options.to ?? session.settings.to);
    return runFiles(session, { ...options, inputs, targets });
  }).finally(() => pool?.close());
}

/** Translates one file, and throws where it could not be translated into any of the languages. */
export async function translateFile(path: string, options: FileOptions): Promise<RunResult> {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new IsoglotError("usage", `${path} is a folder. Use translateDirectory.`);
  }
  const result = await translatePaths([path], options);
  const error = result.files.every(({ status }) => status === "failed") ? result.files[0]?.error : undefined;
  if (error) throw new IsoglotError(error.code, error);
  return result;
}

/** Mirrors a folder in other languages, skipping what is up to date. */
export async function translateDirectory(path: string, options: FileOptions): Promise<RunResult> {
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new IsoglotError("usage", `${path} is a file. Use translateFile.`);
  }
  return translatePaths([path], options);
}

/** The English name of a language given by any code or name: "zh_tw" is "Chinese (Taiwan)". */
export function resolveLanguageName(language: string): string {
  return describeLanguage(resolveLanguage(language)).name;
}
