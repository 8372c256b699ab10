import { basename } from "node:path";
import { IsoglotError, resolveTargets, type Settings } from "@isoglot/model";
import {
  detectFormat,
  extractDocument,
  formatOfName,
  isLocalePath,
  localeFormatOf,
  withSession,
} from "@isoglot/pipeline";
import { readBytes } from "@isoglot/platform/files";
import { planRun } from "../files/plan.js";
import { adoptKey } from "./judge-key.js";
import { comparePair } from "./locale-pair.js";
import { LockFiles } from "./lock-file.js";

export interface AdoptRequest {
  inputs: readonly string[];
  out?: string;
  settings: Settings;
  /** Pass over inputs that are not locale files, even where they are named. */
  localeFilesOnly?: boolean;
}

/** One translation's keys, counted. */
export interface Adoption {
  input: string;
  output: string;
  to: string;
  /** The lock file. A PO file needs none, and a translation that does not exist has none. */
  lock?: string;
  recorded: number;
  missing: number;
}

/** Records existing translations as right for today's sources. It calls no provider and writes only lock files. */
export async function adoptTranslations({
  inputs,
  out,
  settings: given,
  localeFilesOnly,
}: AdoptRequest): Promise<Adoption[]> {
  const settings = { ...given, merge: true, prune: false };
  const { files } = await planRun({
    inputs,
    out,
    settings,
    targets: resolveTargets(settings.to),
    readOnly: true,
  });
  const locks = new LockFiles();
  const adoptions: Adoption[] = [];
  await withSession({ settings }, async (session) => {
    for (const { input, outputs, walked } of files) {
      if (walked && (!formatOfName(input) || !(isLocalePath(input) || settings.lock_file))) continue;
      const bytes = await readBytes(input, settings.max_file_mb);
      const source = { bytes, name: basename(input), path: input };
      const format = localeFormatOf((await detectFormat(source, settings)).format.mime);
      if (!format && (walked || localeFilesOnly)) continue;
      if (!format)
        throw new IsoglotError("usage", `${source.name} is not a locale file, so it has no keys to adopt.`);
      const options = {
        targets: outputs.map(({ to }) => to),
        detectLanguage: false,
      };
      const document = await extractDocument(session, source, options);
      for (const { path: output, to } of outputs) {
        if (output === input) continue;
        const pair = await comparePair(
          format,
          { input, output, bytes, document, to, settings, locks },
          adoptKey,
        );
        const { records: keys, due } = pair.plan;
        const lock = pair.existing && pair.lock;
        if (lock) locks.set(lock, output, { language: to, keys });
        adoptions.push({ input, output, to, lock, recorded: keys.size, missing: due.size });
      }
    }
  });
  await locks.save();
  return adoptions;
}
