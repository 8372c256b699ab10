import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { startLlmServer } from "../../test/support/llm-server.mjs";
import { CLI, corpus, measure } from "../measure.mjs";
import { judge } from "../office/judge.mjs";
import { largeDocument, largeWorkbook, wordyWorkbook } from "../office/large-files.mjs";
import { answerPeer, PEER, runPeer } from "../office/peer.mjs";

const LANGUAGES = ["--from", "en", "--to", "de", "--no-memory"];

const ROUNDS = 5;

const LARGE = [
  { name: "1,000-page document", file: "large.docx", make: largeDocument, size: 1000 },
  { name: "500,000-cell workbook", file: "large.xlsx", make: largeWorkbook, size: 500_000 },
  { name: "workbook of 500,000 different texts", file: "wordy.xlsx", make: wordyWorkbook, size: 500_000 },
];

const FIGURES = {
  files: "files that come back",
  words: "words translated",
  mixed: "paragraphs of mixed formatting in which every character keeps its own",
};

async function* scaling(cwd) {
  for (const { name, file, make, size } of LARGE) {
    const runs = [];
    for (const part of [size / 10, size]) {
      writeFileSync(join(cwd, file), await make(part));
      const args = [CLI, file, ...LANGUAGES, "--provider", "pseudo", "--out", `${part}-${file}`];
      runs.push(await measure(process.execPath, args, { cwd }));
    }
    const [tenth, whole] = runs;
    yield {
      figure: `A ${name} with \`pseudo\`: peak memory`,
      ours: `${whole.peakMb.toFixed(0)} MB`,
      target: "under 1 GB",
      met: whole.peakMb < 1000,
    };
    yield {
      figure: `A ${name}: time`,
      ours: `${whole.seconds.toFixed(1)} s`,
      baseline: `a tenth of it: ${tenth.seconds.toFixed(1)} s`,
      result: `${(whole.seconds / tenth.seconds).toFixed(1)}×`,
      target: "at most 12×",
      met: whole.seconds <= 12 * tenth.seconds,
    };
  }
}

async function sharesOf(files, folder) {
  const totals = {};
  for (const file of files) await judge(file, join(folder, basename(file)), totals);
  const share = ({ good, all }) => `${((100 * good) / all).toFixed(1)}% of ${all.toLocaleString("en")}`;
  return Object.fromEntries(Object.entries(totals).map(([name, counts]) => [name, share(counts)]));
}

const middleOf = (runs) => runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];

async function* againstPeer(cwd) {
  const files = ["docx", "pptx", "xlsx"]
    .flatMap((kind) => readdirSync(corpus(kind)).map((name) => corpus(kind, name)))
    .filter((file) => /x$/.test(file) && !file.includes("password"));
  const server = await startLlmServer({ respond: answerPeer });
  const [ourFolder, peerFolder] = [join(cwd, "ours"), join(cwd, "peer")];
  try {
    const args = [CLI, ...files, ...LANGUAGES, ...server.flags, "--out", ourFolder];
    const runs = { ours: [], peer: [] };
    // In turns, so that a slow spell of the machine meets both.
    for (let round = 0; round < ROUNDS; round++) {
      for (const folder of [ourFolder, peerFolder]) rmSync(folder, { recursive: true, force: true });
      server.requests.length = 0;
      runs.ours.push(await measure(process.execPath, args, { cwd, allowFailure: true }));
      runs.peer.push(await runPeer(server.url, files, peerFolder));
    }
    const [ours, peer] = [middleOf(runs.ours), middleOf(runs.peer)];
    const ratios = runs.ours.map(({ seconds }, round) => runs.peer[round].seconds / seconds);
    const spread = `${Math.min(...ratios).toFixed(1)} to ${Math.max(...ratios).toFixed(1)}`;
    const times = ({ seconds, cpuSeconds }) => `${seconds.toFixed(1)} s (CPU ${cpuSeconds.toFixed(1)} s)`;
    yield {
      figure: `${files.length} Word, PowerPoint and Excel files, with an LLM on loopback that answers at once, median of ${ROUNDS}`,
      ours: times(ours),
      baseline: `${PEER}: ${times(peer)}`,
      result: `${(peer.seconds / ours.seconds).toFixed(1)}× faster (${spread})`,
      target: "at least 2×",
      // The simulated LLM changes only Latin letters, so files in other scripts rightly come back partial.
      met: runs.ours.every(({ code }) => code === 0 || code === 3) && peer.seconds >= 2 * ours.seconds,
    };
  } finally {
    await server.close();
  }
  const [ours, peer] = [await sharesOf(files, ourFolder), await sharesOf(files, peerFolder)];
  for (const [name, figure] of Object.entries(FIGURES)) {
    yield { figure: `In that run: ${figure}`, ours: ours[name], baseline: `${PEER}: ${peer[name]}` };
  }
}

export default async function* rows(cwd) {
  yield* scaling(cwd);
  yield* againstPeer(cwd);
}
