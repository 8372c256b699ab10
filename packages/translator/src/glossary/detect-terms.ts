import { join, resolve } from "node:path";
import { stripTags } from "@isoglot/model";
import { withFileLock } from "@isoglot/platform/file-lock";
import { readIfExists, writeAtomically } from "@isoglot/platform/files";
import { cacheFolder } from "@isoglot/platform/folders";
import { sha256 } from "@isoglot/platform/hash";
import type { Profile } from "../prompts/batches.js";
import type { Run } from "../run.js";
import { type Reading, read } from "../study/reading.js";
import type { Tally } from "../tally.js";
import { entryFor } from "./rules.js";
import type { Term } from "./term.js";
import { DEFAULT_TERMS_FILE, TermsFile } from "./terms-file.js";
import { stemsOf } from "./words.js";

export interface TermsRequest {
  from?: string;
  to: string;
  steering?: readonly string[];
  signal?: AbortSignal;
}

/** What detection gives: all of the file's terms, and what was learnt of the texts on the way. */
export interface Detected {
  terms: Term[];
  profile?: Profile;
}

const CHUNK_CHARACTERS = 12_000;
const TERMS_PER_REQUEST = 100;

function chunksOf(texts: readonly string[]): string[][] {
  const chunks: string[][] = [];
  let size = Infinity;
  for (const text of texts) {
    if (size + text.length > CHUNK_CHARACTERS) {
      chunks.push([]);
      size = 0;
    }
    chunks.at(-1)?.push(text);
    size += text.length;
  }
  return chunks;
}

const nameOf = (term = "") => stemsOf(term).join(" ");
const markOf = (text: string) => sha256(text).slice(0, 12);

/** After a failure, the texts are read again next time. */
function ask(
  run: Run,
  reading: Omit<Reading, "to" | "steering">,
  { to, steering = [], signal }: TermsRequest,
  tally: Tally,
) {
  return read(run, { ...reading, to, steering }, { tally, signal, loss: "Some terms were not detected." });
}

/** Adds the terms of texts that have not been read before, and gives the texts that now have. */
async function findNewTerms(
  run: Run,
  file: TermsFile,
  glossary: Term[],
  texts: string[],
  request: TermsRequest,
  tally: Tally,
): Promise<{ done: string[]; profile?: Profile }> {
  const chunks = chunksOf(texts);
  const answers = await Promise.all(
    chunks.map((chunk, index) =>
      ask(
        run,
        { texts: chunk, wantsReasons: true, wantsProfile: index === 0 && run.settings.brief },
        request,
        tally,
      ),
    ),
  );
  const known = new Set(
    [...glossary, ...file.terms()].flatMap(({ term, translations }) =>
      [term, ...Object.values(translations)].map(nameOf),
    ),
  );
  const status = run.settings.terms_mode === "review" ? "proposed" : "approved";
  const whole = texts.join("\n").toLowerCase();
  for (const { source: term, target: translation, reason = "" } of answers.flatMap(
    (found) => found?.terms ?? [],
  )) {
    const keep = translation === term;
    if (!nameOf(term) || known.has(nameOf(term)) || !whole.includes(term.toLowerCase())) continue;
    known.add(nameOf(term));
    file.fill(term, { keep: keep ? "yes" : "no", status, reason, [request.to]: keep ? "" : translation });
  }
  return {
    done: chunks.flatMap((chunk, index) => (answers[index] ? chunk : [])),
    profile: answers[0]?.profile,
  };
}

/** Gives the terms that were found for another language their translation in this one. */
async function translateKnownTerms(
  run: Run,
  file: TermsFile,
  request: TermsRequest,
  tally: Tally,
): Promise<void> {
  const isWanted = ({ inactive, keep }: Term) => !keep && (!inactive || run.settings.terms_mode === "review");
  const lacking = file
    .terms()
    .flatMap((term) => (isWanted(term) && !entryFor(term.translations, request.to) && term.term) || []);
  for (let start = 0; start < lacking.length; start += TERMS_PER_REQUEST) {
    const terms = lacking.slice(start, start + TERMS_PER_REQUEST);
    const findings = await ask(run, { texts: [], terms }, request, tally);
    for (const { source, target } of findings?.terms ?? [])
      if (terms.includes(source)) file.fill(source, { [request.to]: target });
  }
}

/** Gives the terms of the terms file, after adding those of some texts where the settings ask for that. */
export function openTermDetector(run: Run, glossary: Term[], dryRun: boolean) {
  const path = resolve(run.settings.terms_file ?? DEFAULT_TERMS_FILE);
  // Which texts have been read is worth keeping, but is nothing that a person would edit.
  const marksPath = join(cacheFolder(), "read-for-terms-v1", markOf(path));

  async function update(tagged: readonly string[], request: TermsRequest, tally: Tally): Promise<Detected> {
    const file = await TermsFile.open(path);
    const before = JSON.stringify(file.terms());
    const marks = new Set(file.exists ? (await readIfExists(marksPath))?.toString().split("\n") : []);
    const unread = [...new Set(tagged.map((text) => stripTags(text)))].filter(
      (text) => !marks.has(markOf(text)),
    );
    await translateKnownTerms(run, file, request, tally);
    const { done, profile } = await findNewTerms(run, file, glossary, unread, request, tally);
    if (!file.exists || JSON.stringify(file.terms()) !== before) await file.save();
    if (done.length > 0) await writeAtomically(marksPath, [...marks, ...done.map(markOf)].join("\n"));
    return { terms: file.terms(), profile };
  }

  return async (texts: readonly string[], request: TermsRequest, tally: Tally): Promise<Detected> => {
    if (!run.settings.detect_terms || run.engine.kind !== "chat" || dryRun)
      return { terms: (await TermsFile.open(path)).terms() };
    return withFileLock(marksPath, () => update(texts, request, tally), request.signal);
  };
}
