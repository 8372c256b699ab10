import { readdirSync, readFileSync } from "node:fs";
import { translateBytes } from "@isoglot/library";
import { startLlmServer } from "../../test/support/llm-server.mjs";
import { corpus } from "../measure.mjs";
import { choicesIn, synonymModel } from "../synonyms.mjs";

/** For each term that is in several of a file's segments, whether all their last answers agree. */
function agreementIn(requests) {
  const answers = new Map();
  for (const { segments, content } of requests) {
    for (const [index, line] of JSON.parse(content).t.entries()) answers.set(segments[index].text, line);
  }
  const uses = new Map();
  for (const answer of answers.values()) {
    for (const [term, synonym] of new Map(choicesIn(answer)))
      uses.set(term, [...(uses.get(term) ?? []), synonym]);
  }
  return [...uses.values()]
    .filter(({ length }) => length > 1)
    .map((synonyms) => new Set(synonyms).size === 1);
}

async function translate(server, name, brief) {
  server.requests.length = 0;
  server.studies.length = 0;
  const settings = { ...server.settings, memory: false, brief };
  // The corpus has files that are broken on purpose.
  await translateBytes(readFileSync(corpus("docx", name)), { name, to: "is", settings }).catch(
    () => undefined,
  );
  return agreementIn(server.requests);
}

const shareOf = (verdicts) => verdicts.filter(Boolean).length / verdicts.length;
const describe = (verdicts) => `${(100 * shareOf(verdicts)).toFixed(1)}% of ${verdicts.length}`;

export default async function* rows() {
  const names = readdirSync(corpus("docx")).filter((name) => name.endsWith(".docx"));
  const server = await startLlmServer(synonymModel());
  const [ours, baseline] = [[], []];
  try {
    for (const name of names) {
      const verdicts = await translate(server, name, true);
      // A file of one batch agrees with itself anyway.
      if (server.studies.length === 0) continue;
      ours.push(verdicts);
      baseline.push(await translate(server, name, false));
    }
  } finally {
    await server.close();
  }
  yield {
    figure: `Recurring terms with one translation, in the ${ours.length} Word files that need several batches`,
    ours: describe(ours.flat()),
    baseline: `\`--no-brief\`: ${describe(baseline.flat())}`,
    target: "at least 98%",
    met: shareOf(ours.flat()) >= 0.98,
  };
}
