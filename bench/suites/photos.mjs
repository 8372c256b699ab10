// Scans and photographs of real pages, read by Isoglot and by RapidOCR, which runs the same two models.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { pathToFileURL } from "node:url";
import { stripTags } from "@isoglot/model";
import sharp from "sharp";
import { photograph } from "../../test/picture/testing/photograph.mjs";
import { RAPIDOCR_VERSION } from "../../test/support/ocr-models.mjs";
import { BENCH_CACHE, CLI, corpus, measure, NotMeasured } from "../measure.mjs";

const PEER = `RapidOCR ${RAPIDOCR_VERSION}`;
const PEER_FOLDER = join(BENCH_CACHE, `rapidocr-${RAPIDOCR_VERSION}`);
const PYTHON = process.env.ISOGLOT_BENCH_RAPIDOCR_PYTHON ?? join(PEER_FOLDER, "bin", "python");
/** One thread, on which it spends the least CPU. */
const PEER_PROGRAM = `
import sys, rapidocr
engine = rapidocr.RapidOCR(params={"EngineConfig.onnxruntime.intra_op_num_threads": 1, "Global.log_level": "error"})
print(*(engine(sys.argv[1]).txts or []), sep="\\n")`;
const MOST_FILES = Number(process.env.ISOGLOT_BENCH_FILES ?? 16);
const FEWEST_WORDS = 10;
const MOST_CPU = 0.7;

function installPeer() {
  const succeeds = (command, ...args) => spawnSync(command, args).status === 0;
  if (succeeds(PYTHON, "-c", "import rapidocr, onnxruntime, cv2")) return;
  const pip = (...args) => succeeds(PYTHON, "-m", "pip", "install", ...args);
  // Its own choice of OpenCV needs a display's libraries.
  const isInstalled =
    succeeds("python3", "-m", "venv", PEER_FOLDER) &&
    pip(`rapidocr==${RAPIDOCR_VERSION}`, "onnxruntime") &&
    pip("--force-reinstall", "--no-deps", "opencv-python-headless");
  if (!isInstalled) throw new NotMeasured(`${PEER} could not be installed with python3 and pip`);
}

/** Words of two letters or more. In a script without spaces, each letter is one. */
function wordsOf(text) {
  const word =
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|(?:(?![\u0e00-\u0e7f\u3040-\u9fff])\p{L}){2,}/gu;
  return text.normalize("NFKC").toLowerCase().match(word) ?? [];
}

function countFound(truth, text) {
  const left = new Map();
  for (const word of wordsOf(text)) left.set(word, (left.get(word) ?? 0) + 1);
  return truth.filter((word) => left.set(word, (left.get(word) ?? 0) - 1).get(word) >= 0).length;
}

/** The first page of Word files and decks from all through the corpus, with its words. */
function printPages(scratch) {
  const files = ["docx", "pptx"].flatMap((kind) =>
    readdirSync(corpus(kind))
      .sort()
      .map((name) => ({ kind, name })),
  );
  const step = Math.ceil(files.length / MOST_FILES);
  const chosen = files.filter((_, index) => index % step === step - 1);
  return ["docx", "pptx"].flatMap((kind) => {
    const names = chosen.filter((file) => file.kind === kind).map(({ name }) => name);
    const profile = `-env:UserInstallation=${pathToFileURL(join(scratch, "profile"))}`;
    const paths = names.map((name) => corpus(kind, name));
    spawnSync("soffice", [
      profile,
      "--headless",
      "--convert-to",
      "pdf",
      "--outdir",
      join(scratch, kind),
      ...paths,
    ]);
    return names.flatMap((name) => {
      const pdf = join(scratch, kind, `${parse(name).name}.pdf`);
      const truth = existsSync(pdf)
        ? wordsOf(String(execFileSync("pdftotext", ["-raw", "-l", "1", pdf, "-"])))
        : [];
      if (truth.length < FEWEST_WORDS) return [];
      const flat = execFileSync("pdftoppm", ["-r", "200", "-png", "-singlefile", pdf], {
        maxBuffer: 2 ** 28,
      });
      return { flat, truth };
    });
  });
}

const FORMS = {
  scans: (flat) =>
    sharp(flat).rotate(0.6, { background: "#fff" }).greyscale().jpeg({ quality: 70 }).toBuffer(),
  photos: async (flat, index) => {
    const pose = {
      yaw: ((index * 7) % 31) - 15,
      pitch: ((index * 11) % 25) - 8,
      roll: ((index * 3) % 9) - 4,
    };
    return (await photograph(flat, pose)).bytes;
  },
};

/** Threads that share the work finish sooner and spend more CPU in all, so Isoglot is measured both ways. */
const WAYS = {
  "on one core": (...args) => measure("taskset", ["-c", firstCore(), process.execPath, ...args]),
  "on every core": (...args) => measure(process.execPath, args),
};

const firstCore = () => /Cpus_allowed_list:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];

function add(totals, { cpuSeconds, seconds }, found) {
  totals.found += found;
  totals.cpu += cpuSeconds;
  totals.seconds += seconds;
}

export default async function* rows(scratch) {
  if (spawnSync("taskset", ["--version"]).status !== 0) throw new NotMeasured("it needs Linux's taskset");
  const pages = printPages(scratch);
  installPeer();
  const total = pages.reduce((words, { truth }) => words + truth.length, 0);
  const describe = ({ found, cpu, seconds }) =>
    `${((100 * found) / total).toFixed(1)}% of words, ${cpu.toFixed(1)} s of CPU in ${seconds.toFixed(1)} s`;
  for (const [form, make] of Object.entries(FORMS)) {
    const theirs = { found: 0, cpu: 0, seconds: 0 };
    const ways = Object.entries(WAYS).map(([name, run]) => ({ name, run, ...theirs }));
    for (const [index, { flat, truth }] of pages.entries()) {
      const path = join(scratch, `${form}-${index}.jpg`);
      writeFileSync(path, await make(flat, index));
      for (const way of ways) {
        const own = await way.run(CLI, "extract", path, "--json");
        const segments = JSON.parse(own.stdout).segments.map(({ text }) => stripTags(text, " "));
        add(way, own, countFound(truth, segments.join(" ")));
      }
      const peer = await measure(PYTHON, ["-c", PEER_PROGRAM, path]);
      add(theirs, peer, countFound(truth, peer.stdout));
    }
    for (const ours of ways) {
      yield {
        figure: `OCR of ${pages.length} ${form} with ${total} words ${ours.name}, a process for each, language not given`,
        ours: describe(ours),
        baseline: `${PEER} on one thread: ${describe(theirs)}`,
        result: `${(ours.cpu / theirs.cpu).toFixed(2)}× the CPU`,
        target: `more words, at most ${MOST_CPU}×`,
        met: ours.found > theirs.found && ours.cpu <= MOST_CPU * theirs.cpu,
      };
    }
  }
}
