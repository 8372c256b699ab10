import { statSync } from "node:fs";
import { join } from "node:path";
import { CLI, corpus, measure } from "../measure.mjs";

const BOOK_PAGES = 117;
const MANY_PAGES = 1000;

export default async function* rows(cwd) {
  const book = corpus("pdf", "pypdf-GeoTopo-komprimiert.pdf");
  const output = join(cwd, "translated.pdf");
  const options = ["--from", "de", "--to", "fr", "--provider", "pseudo", "--no-memory"];
  const translate = (input, out) =>
    measure(process.execPath, [CLI, input, ...options, "--out", out], { cwd });
  const perPage = ({ cpuSeconds }, pages) => (cpuSeconds * 1000) / pages;

  const ours = perPage(await translate(book, output), BOOK_PAGES);
  const poppler = perPage(await measure("pdftotext", ["-bbox", book, join(cwd, "words.html")]), BOOK_PAGES);
  yield {
    figure: "CPU a page on a 117-page PDF book, with `pseudo`",
    ours: `${ours.toFixed(0)} ms`,
    baseline: `\`pdftotext -bbox\`, which only reads: ${poppler.toFixed(1)} ms`,
    result: `${(ours / poppler).toFixed(0)}×`,
    target: "at most 150 ms",
    met: ours <= 150,
  };

  const [before, after] = [book, output].map((path) => statSync(path).size / 1024);
  yield {
    figure: "Size of its translation",
    ours: `${after.toFixed(0)} KB`,
    baseline: `the source: ${before.toFixed(0)} KB`,
    result: `${(after / before).toFixed(2)}×`,
    target: "at most 1.5× plus 200 KB",
    met: after <= before * 1.5 + 200,
  };

  const long = join(cwd, "long.pdf");
  const pages = Array.from({ length: MANY_PAGES }, (_, index) => (index % BOOK_PAGES) + 1).join();
  await measure("qpdf", ["--warning-exit-0", "--empty", "--pages", book, pages, "--", long]);
  const run = await translate(long, join(cwd, "long-translated.pdf"));
  yield {
    figure: "Peak memory on its pages repeated to 1,000",
    ours: `${run.peakMb.toFixed(0)} MB, at ${perPage(run, MANY_PAGES).toFixed(0)} ms of CPU a page`,
    target: "under 1 GB",
    met: run.peakMb < 1000,
  };
}
