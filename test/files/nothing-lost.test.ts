// A person and Isoglot take random turns at a small project. Whatever the person wrote must stay on disk or in a
// backup, unless the backup that held it has had the days that it was given.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { mergeSettings } from "@isoglot/model";
import { withSession } from "@isoglot/pipeline";
import { BackupStore, pruneBackups, restoreBackups } from "@isoglot/project/backups";
import { runFiles } from "@isoglot/project/files";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { readTree, scratchFolder } from "../support/cli.js";
import { rot13 } from "../support/providers.js";

const STEPS = 100;
const PROJECTS = Number(process.env.ISOGLOT_TEST_PROJECTS ?? 20);
const DAY_MS = 86_400_000;

const START = {
  "note.txt": "The first note.\n\nThe second note.\n",
  "docs/a.txt": "The first page.\n\nThe second page.\n",
  "docs/b.txt": "The last page.\n",
  "locales/en.json": '{\n  "first": "The first key",\n  "second": "The second key"\n}\n',
  "po/de/app.po": 'msgid ""\nmsgstr "Language: de\\n"\n',
};
const PROSE = [
  "note.txt",
  "note_translated.txt",
  "docs/a.txt",
  "docs_translated/a.txt",
  "docs_translated/de/b.txt",
];
const LOCALES = ["locales/en.json", "locales/de.json", "locales/fr.json"];

const edit = fc.record({
  kind: fc.constant("edit"),
  path: fc.constantFrom(...PROSE, ...LOCALES, "po/de/app.po"),
  key: fc.constantFrom("first", "second", "own"),
});
const run = fc.record({
  kind: fc.constant("run"),
  input: fc.constantFrom("note.txt", "docs", "locales/en.json", "po/de/app.po"),
  targets: fc.constantFrom(["de"], ["fr"], ["de", "fr"]),
  overwrite: fc.constantFrom(false, false, true),
  trouble: fc.constantFrom("none", "none", "none", "segment", "cancelled", "edited"),
  retries: fc.boolean(),
  settings: fc.record({
    backup_ttl_days: fc.constantFrom(0, 0, 10),
    prune: fc.boolean(),
    merge: fc.constantFrom(true, true, false),
  }),
});
const restore = fc.record({
  kind: fc.constant("restore"),
  target: fc.constantFrom("note.txt", "docs", "locales", "last run"),
});
const step = fc.oneof(
  { arbitrary: edit, weight: 4 },
  { arbitrary: run, weight: 5 },
  restore,
  fc.constant({ kind: "wait" }),
);

class Project {
  root = scratchFolder(START);
  /** Each is a word that only the person writes: a translation of it is another word. */
  words = new Set();
  /** By backup run: the earliest time at which it may go, or Infinity. */
  expiry = new Map();
  written = 0;

  /** The person only adds, and first keeps under a new key what a key held. */
  edit({ path, key }) {
    const [file, word] = [join(this.root, path), `byhand${++this.written}x`];
    const old = existsSync(file) ? readFileSync(file, "utf8") : undefined;
    const json = path.endsWith(".json") && JSON.parse(old ?? "{}");
    const entry = path.endsWith(".po")
      ? `\n#, fuzzy\nmsgid "Entry number ${this.written}"\nmsgstr "${word}"\n`
      : `\nNow ${word}.\n`;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(
      file,
      json
        ? JSON.stringify({ ...json, [key]: `${json[key] ?? "Now"} ${word}` }, null, 2)
        : (old ?? "") + entry,
    );
    this.words.add(word);
  }

  async run({ input, targets, overwrite, trouble, retries, settings }) {
    const stop = new AbortController();
    const translate = async (text) => {
      if (trouble === "cancelled" && /second/i.test(text)) stop.abort();
      if (trouble === "edited")
        this.edit({ path: input === "docs" ? "docs_translated/a.txt" : LOCALES[1], key: "own" });
      return trouble === "segment" && /second|frpbaq/i.test(text)
        ? ""
        : (await rot13.translate(text)).replace(/byhand/g, "machine");
    };
    const id = `run-${this.expiry.size}`;
    this.expiry.set(id, settings.backup_ttl_days ? Date.now() + settings.backup_ttl_days * DAY_MS : Infinity);
    const request = {
      inputs: [join(this.root, input)],
      targets: overwrite ? targets.slice(0, 1) : targets,
      overwrite,
      backupRun: id,
      signal: stop.signal,
    };
    const session = {
      provider: { translate },
      settings: mergeSettings({ from: "en", memory: false, retries: 0 }, settings),
    };
    await withSession(session, (opened) => runFiles(opened, request)).catch((error) =>
      expect(["cancelled", "usage"]).toContain(error.code),
    );
    this.lastRun = id;
    if (retries && trouble !== "none")
      await this.run({ input, targets, overwrite, trouble: "none", settings });
  }

  async restore({ target }) {
    const result = await restoreBackups(
      target === "last run" ? `${this.lastRun}` : join(this.root, target),
    ).catch((error) => void expect(error.code).toBe("not-found"));
    expect(result?.failed ?? []).toEqual([]);
  }

  /** Words whose only copies have had their days are let go, before the backups are. */
  async wait() {
    vi.setSystemTime(Date.now() + 6 * DAY_MS);
    const lasting = await this.kept(
      ({ run, expires }) => (this.expiry.get(run) ?? expires ?? Infinity) > Date.now(),
    );
    for (const word of this.words) if (!lasting.has(word)) this.words.delete(word);
    await pruneBackups();
  }

  async kept(counts = () => true) {
    const store = new BackupStore();
    const backups = await Promise.all(
      store
        .list()
        .filter(counts)
        .map((backup) => store.read(backup)),
    );
    store.close();
    return new Set([...Object.values(readTree(this.root)), ...backups].join(" ").match(/byhand\d+x/g));
  }
}

afterEach(() => vi.useRealTimers());

test.each(Array.from({ length: PROJECTS }, (_, seed) => seed))(
  "nothing that a person wrote is lost: seed %i",
  async (seed) => {
    vi.stubEnv("XDG_DATA_HOME", scratchFolder());
    const project = new Project();
    for (const [index, action] of fc.sample(step, { seed, numRuns: STEPS }).entries()) {
      await project[action.kind](action);
      if (action.kind === "edit") continue;
      const kept = await project.kept();
      expect(
        [...project.words].filter((word) => !kept.has(word)),
        `step ${index}: ${JSON.stringify(action)}`,
      ).toEqual([]);
    }
    expect(project.words.size).toBeGreaterThan(10);
  },
);
