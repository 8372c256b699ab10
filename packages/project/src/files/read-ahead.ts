// A folder's files share one brief, so they are read before any is translated. What is read here is not read again.
import { extname, resolve } from "node:path";
import type { Segment } from "@isoglot/model";
import { type Checkpoints, type ExtractedDocument, extractDocument, formatOfName } from "@isoglot/pipeline";
import pLimit from "p-limit";
import { digestOf } from "./freshness.js";
import { withSource } from "./open-source.js";
import type { PlannedFile, PlannedOutput } from "./plan.js";
import { reasonToPass, routeOf } from "./read-input.js";
import type { RunContext } from "./run-context.js";

/** They stay in memory until their turn. Files beyond these limits, scans and recordings add to the brief as they come. */
const MOST = { files: 300, bytes: 40 * 2 ** 20 };

interface Due {
  file: PlannedFile;
  outputs: PlannedOutput[];
  /** In bytes. */
  size: number;
}

/** From all through the folder. */
function sampleOf(due: readonly Due[]): Due[] {
  const quick = due.filter(({ file }) => (formatOfName(file.input)?.workload ?? "documents") === "documents");
  const step = Math.ceil(quick.length / MOST.files);
  let room = MOST.bytes;
  return quick.filter(({ size }, index) => {
    if (index % step !== 0 || size > room) return false;
    room -= size;
    return true;
  });
}

export async function readAhead(
  inputs: readonly string[],
  due: readonly Due[],
  overwrite: boolean,
  context: RunContext,
): Promise<RunContext["readAhead"]> {
  const { session, backups } = context;
  if (context.check || context.supplier || !due.every(({ file }) => file.walked)) return undefined;
  const translator = await session.translator().catch(() => undefined);
  if (!translator?.studyTogether) return undefined;
  const kept = new Map<string, { digest: string; document: Promise<ExtractedDocument> }>();

  const segmentsOf = ({ file, outputs }: Due) =>
    withSource(file.input, session.settings, async (open): Promise<Segment[]> => {
      const source = await open();
      const targets = outputs.map(({ to }) => to);
      if (await reasonToPass(file, source, session.settings)) return [];
      if (overwrite && (await backups.pastOf(file.input, source.bytes)).language === targets[0]) return [];
      const document = extractDocument(session, source, {
        ...routeOf(file, targets, context),
        extension: extname(outputs[0]?.path ?? file.input),
      });
      // A file that is translated in place is read in the light of its past.
      if (!overwrite) kept.set(file.input, { digest: digestOf(source.bytes), document });
      return (await document).segments;
      // A file that cannot be read says why when its turn comes.
    }).catch(() => []);

  const limit = pLimit(session.settings.threads);
  const documents = await Promise.all(
    (due.length > 1 ? sampleOf(due) : []).map((item) => limit(segmentsOf, item)),
  );
  translator.studyTogether({
    name: inputs
      .map((input) => resolve(input))
      .sort()
      .join("\n"),
    documents,
  });
  return (input, digest): Checkpoints => ({
    async load() {
      const found = kept.get(input);
      kept.delete(input);
      return found?.digest === digest ? found.document : undefined;
    },
    save: async () => undefined,
  });
}
