import { dirname, join, relative, resolve, sep } from "node:path";
import { IsoglotError, messageOf } from "@isoglot/model";
import { readFileSync } from "@isoglot/platform/disk";
import { withFileLock } from "@isoglot/platform/file-lock";
import { readError, systemCode, writeAtomically } from "@isoglot/platform/files";

export const MANIFEST_NAME = ".isoglot-outputs.json";
const VERSION = 1;

/** How an output was made. Digests are the first 16 hex digits of a SHA-256. */
export interface OutputRecord {
  /** `done`: translated whole. `merged`: a locale file, updated key by key. The other three are never up to date. */
  state: "done" | "merged" | "copied" | "partial" | "failed";
  to: string;
  /** The input, relative to the list. Lists of the first release do not name it. */
  input?: string;
  source: string;
  output: string;
  /** A digest of the settings that shape the output. */
  settings: string;
  engine?: string;
  /** The names of further files beside the output, such as subtitles. */
  sidecars?: string[];
}

export function sidecarsOf(output: string, { sidecars = [] }: OutputRecord): string[] {
  return sidecars.map((name) => join(dirname(output), name));
}

function readRecords(path: string): Map<string, OutputRecord> {
  let text: string;
  try {
    text = readFileSync(path, "utf8");
  } catch (error) {
    if (systemCode(error) === "ENOENT" || systemCode(error) === "ENOTDIR") return new Map();
    throw readError(path, error);
  }
  try {
    const { version, outputs } = JSON.parse(text.replace(/^\ufeff/, ""));
    if (version <= VERSION) return new Map(Object.entries<OutputRecord>(outputs));
    if (typeof version !== "number") throw new Error("it has no version");
  } catch (error) {
    throw new IsoglotError(
      "invalid-store",
      `${path} is damaged (${messageOf(error)}). Delete it to translate afresh.`,
    );
  }
  throw new IsoglotError("newer-store", `${path} was written by a newer Isoglot. Upgrade to open it.`);
}

/**
 * The list of a folder's outputs. It lies beside them and holds no times or absolute paths,
 * so that it can be committed, and `--check` works on another machine.
 */
export class Manifest {
  readonly folder: string;
  private readonly records: Map<string, OutputRecord>;
  private readonly unsaved = new Map<string, OutputRecord>();
  private bySource: Map<string, string> | undefined;

  constructor(folder: string) {
    this.folder = resolve(folder);
    this.records = readRecords(join(folder, MANIFEST_NAME));
  }

  get(output: string): OutputRecord | undefined {
    return this.records.get(this.keyOf(output));
  }

  set(output: string, record: OutputRecord): void {
    this.records.set(this.keyOf(output), record);
    this.unsaved.set(this.keyOf(output), record);
  }

  outputs(): string[] {
    return [...this.records].flatMap(([key, record]) => {
      const path = join(this.folder, key);
      return [path, ...sidecarsOf(path, record)];
    });
  }

  /** Where an earlier run put the translation of this content. */
  findOutput(source: string, to: string): string | undefined {
    this.bySource ??= new Map(
      [...this.records].map(([key, record]) => [`${record.source} ${record.to}`, key]),
    );
    const key = this.bySource.get(`${source} ${to}`);
    return key === undefined ? undefined : join(this.folder, key);
  }

  /** Merges with what is on disk, since another process may be writing another language here. */
  async save(): Promise<void> {
    if (this.unsaved.size === 0) return;
    const path = join(this.folder, MANIFEST_NAME);
    await withFileLock(path, async () => {
      const saving = [...this.unsaved];
      const lines = [...new Map([...readRecords(path), ...saving])]
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([key, record]) => `    ${JSON.stringify(key)}: ${JSON.stringify(record)}`);
      await writeAtomically(
        path,
        `{\n  "version": ${VERSION},\n  "outputs": {\n${lines.join(",\n")}\n  }\n}\n`,
      );
      for (const [key, record] of saving) if (this.unsaved.get(key) === record) this.unsaved.delete(key);
    });
  }

  private keyOf(output: string): string {
    const inside = output.startsWith(this.folder) && output[this.folder.length] === sep;
    const key = inside ? output.slice(this.folder.length + 1) : relative(this.folder, output);
    return sep === "/" ? key : key.replaceAll(sep, "/");
  }
}
