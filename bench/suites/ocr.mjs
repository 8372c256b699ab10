import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { extractor } from "@isoglot/extractors/picture";
import { mergeSettings } from "@isoglot/model";
import { joinTiffs } from "@isoglot/page/pictures";
import { formatOfName } from "@isoglot/pipeline";
import sharp from "sharp";
import { makeSlide, recall } from "../../test/picture/testing/slides.mjs";
import { CLI, corpus, measure } from "../measure.mjs";

const SLIDES = 20;
const PAGES = 10;
/** A picture with at least this many words counts as a scanned page. */
const WORDS_OF_A_PAGE = 300;

const native = (path) => measure("tesseract", [path, "-"], { env: { OMP_THREAD_LIMIT: "1" } });
const isoglot = (path) => measure(process.execPath, [CLI, "extract", path, "--json"]);
const percent = ({ found, total }) => `${((100 * found) / total).toFixed(1)}% (${found} of ${total})`;

/** Everything that was read, numbers too. */
async function readPages(path) {
  const context = { mime: formatOfName(path).mime, settings: mergeSettings({}), targets: [] };
  const { layout } = await extractor.extract(readFileSync(path), context);
  return layout.pages.flatMap(({ regions }) => regions.map(({ text }) => text)).join("\n");
}

async function compareRecall(pictures) {
  const totals = { ours: { found: 0, total: 0 }, theirs: { found: 0, total: 0 }, behind: 0 };
  for (const { path, truth } of pictures) {
    const scores = {
      ours: recall(truth, await readPages(path)),
      theirs: recall(truth, (await native(path)).stdout),
    };
    for (const [reader, { found, total }] of Object.entries(scores)) {
      totals[reader].found += found;
      totals[reader].total += total;
    }
    if (scores.ours.found < scores.theirs.found) totals.behind++;
  }
  return totals;
}

function picturesWithTruth() {
  const names = readdirSync(corpus("image"));
  return names.flatMap((name) => {
    const truth = name.replace(/\.\w+$/, ".truth.txt");
    if (!names.includes(truth)) return [];
    return { path: corpus("image", name), truth: readFileSync(corpus("image", truth), "utf8") };
  });
}

export default async function* rows(scratch) {
  const slides = [];
  for (let seed = 1; seed <= SLIDES; seed++) {
    const { bytes, truth } = await makeSlide(seed);
    slides.push({ path: join(scratch, `slide-${seed}.png`), truth });
    writeFileSync(slides.at(-1).path, bytes);
  }
  const onSlides = await compareRecall(slides);
  yield {
    figure: `OCR word recall on ${SLIDES} generated slides with coloured buttons and banners`,
    ours: percent(onSlides.ours),
    baseline: `\`tesseract\`: ${percent(onSlides.theirs)}`,
    target: "at least 95%",
    met: onSlides.ours.found >= 0.95 * onSlides.ours.total,
  };

  const pictures = picturesWithTruth();
  const { ours, theirs, behind } = await compareRecall(pictures);
  yield {
    figure: `OCR word recall on ${pictures.length} real pictures, language not given`,
    ours: percent(ours),
    baseline: `\`tesseract\`: ${percent(theirs)}`,
    result: `behind on ${behind} of them`,
    target: "at least the baseline",
    met: ours.found >= theirs.found,
  };

  const scans = pictures.filter(({ truth }) => recall(truth, "").total >= WORDS_OF_A_PAGE);
  const pages = [];
  const baseline = { seconds: 0, cpuSeconds: 0 };
  for (let page = 0; page < PAGES; page++) {
    const { path } = scans[page % scans.length];
    const { seconds, cpuSeconds } = await native(path);
    baseline.seconds += seconds;
    baseline.cpuSeconds += cpuSeconds;
    pages.push(
      await sharp(path).toColourspace("b-w").tiff({ compression: "ccittfax4", bitdepth: 1 }).toBuffer(),
    );
  }
  writeFileSync(join(scratch, "scan.tif"), joinTiffs(pages));
  const run = await isoglot(join(scratch, "scan.tif"));
  const describe = ({ seconds, cpuSeconds }) => `${seconds.toFixed(1)} s (${cpuSeconds.toFixed(1)} s of CPU)`;
  yield {
    figure: `OCR of ${PAGES} scanned pages (${scans.length} different ones), start-up included`,
    ours: `${describe(run)}, ${run.peakMb.toFixed(0)} MB`,
    baseline: `\`tesseract\` on one thread: ${describe(baseline)}`,
    result: `${(run.seconds / baseline.seconds).toFixed(2)}×`,
    target: "at most 1×",
    met: run.seconds <= baseline.seconds,
  };
}
