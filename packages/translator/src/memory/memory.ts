import { messageOf, type Warning } from "@isoglot/model";
import type { MemoryEntry, MemoryStore, NearIndex } from "../contract.js";

/** How many answers a run keeps to itself. */
const RECENT_ENTRIES = 20_000;

const byKey = (entries: MemoryEntry[]) => new Map(entries.map((entry) => [entry.key, entry]));

/** A run's view of the memory: its own recent answers, so that none is paid for twice, and then the store. */
export class Memory {
  /** Set once the store has failed. */
  problem?: Warning;
  private readonly recent = new Map<string, MemoryEntry>();
  private readonly store?: MemoryStore;
  private readonly keepsAnswers: boolean;
  private readonly onUse?: (keys: string[]) => void;
  private unwritten: MemoryEntry[] = [];
  private writing = Promise.resolve();

  /** Without `keepsAnswers`, the store is asked only for what a person approved. */
  constructor(store: MemoryStore | undefined, keepsAnswers: boolean, onUse?: (keys: string[]) => void) {
    this.onUse = onUse;
    this.store = store;
    this.keepsAnswers = keepsAnswers;
  }

  async findApproved(owner: string, keys: () => string[]): Promise<Map<string, MemoryEntry>> {
    return byKey((await this.store?.getApproved(owner, keys()).catch((error) => this.failed(error))) ?? []);
  }

  async findStored(keys: string[]): Promise<Map<string, MemoryEntry>> {
    const found = this.keepsAnswers ? await this.store?.get(keys).catch((error) => this.failed(error)) : [];
    if (found?.length) this.onUse?.(found.map(({ key }) => key));
    return byKey(found ?? []);
  }

  /** Uses the store's index of near matches, where it has one. */
  async withIndex<Result>(use: (index: NearIndex) => Promise<Result>): Promise<Result | undefined> {
    return this.store?.near && use(this.store.near).catch((error) => this.failed(error));
  }

  /** Takes back an answer that has turned out to be garbage. */
  withdraw({ key, to }: MemoryEntry): void {
    this.keep({ key, to, source: "", text: "", kind: "withdrawn" });
  }

  async prepare(): Promise<void> {
    if (this.keepsAnswers) await this.store?.prepare?.().catch((error) => this.failed(error));
  }

  findRecent(key: string): MemoryEntry | undefined {
    return this.recent.get(key);
  }

  /** The answers that come in together are written together, as soon as they have been checked. */
  keep(entry: MemoryEntry): void {
    if (this.recent.get(entry.key) === entry) return;
    if (this.recent.size >= RECENT_ENTRIES) this.recent.clear();
    this.recent.set(entry.key, entry);
    if (!this.store || !this.keepsAnswers) return;
    this.onUse?.([entry.key]);
    if (this.unwritten.push(entry) > 1) return;
    this.writing = this.writing
      .then(() => new Promise((resume) => setImmediate(resume)))
      .then(() => this.store?.put(this.unwritten.splice(0)))
      .catch((error) => this.failed(error));
  }

  written(): Promise<void> {
    return this.writing;
  }

  private failed(error: unknown): undefined {
    const message = `The translation memory cannot be used, so this run may be paid for again: ${messageOf(error)}`;
    this.problem ??= { code: "store-unavailable", message };
  }
}
