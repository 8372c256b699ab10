// eld keeps a model as one JavaScript literal of 50,000 to 100,000 small objects. Evaluating and then collecting
// those takes longer than a short run does, so the file is indexed as text, and eld is handed what it asks for.
// This rests on how the package is laid out, which is why its version is pinned.
import { readFile } from "node:fs/promises";
import type { eld } from "eld/extrasmall";

export type ModelName = "extrasmall" | "medium";
export type Detector = Pick<typeof eld, "detect">;

/** By the number of a language. */
type Scores = Record<string, number>;

interface DetectorModule {
  createEld(): { instance: Detector; loadData(data: object): void };
}

const TABLE_START = "ngrams:{";
/** `'ab c':{0:176,9:12}`, or without quotes where the n-gram is a name or a number. */
const NGRAM = /(?:'((?:[^'\\]|\\.)*)'|([^':]+)):\{[\d:,]*\},?/y;

/** Where each n-gram's scores end. */
function indexNgrams(text: string, start: number): Map<string, number> {
  const ends = new Map<string, number>();
  NGRAM.lastIndex = start;
  for (let match = NGRAM.exec(text); match; match = NGRAM.exec(text)) {
    const ngram = match[1] ?? match[2] ?? "";
    ends.set(ngram.includes("\\") ? ngram.replaceAll("\\'", "'") : ngram, NGRAM.lastIndex);
  }
  return ends;
}

function scoresBefore(text: string, end: number): Scores {
  const open = text.lastIndexOf("{", end - 1);
  return JSON.parse(text.slice(open, text.indexOf("}", open) + 1).replace(/\d+(?=:)/g, '"$&"'));
}

async function load(name: ModelName): Promise<Detector> {
  const entry = import.meta.resolve("eld");
  const [{ createEld }, text] = await Promise.all([
    import(new URL("../languageDetector.js", entry).href) as Promise<DetectorModule>,
    readFile(new URL(`../ngrams/${name}.js`, entry), "utf8"),
  ]);
  const tableStart = text.indexOf(TABLE_START);
  const codes = text.slice(0, tableStart).matchAll(/(\d+):'([a-z]+)'/g);
  const languages = Object.fromEntries([...codes].map(([, number, code]) => [number, code]));
  const table: Map<string, number | Scores> = indexNgrams(text, tableStart + TABLE_START.length);
  const get = (_: object, ngram: string) => {
    const found = table.get(ngram);
    if (typeof found !== "number") return found;
    const scores = scoresBefore(text, found);
    table.set(ngram, scores);
    return scores;
  };
  const { instance, loadData } = createEld();
  loadData({ type: name, languages, ngrams: new Proxy({}, { get }) });
  return instance;
}

const loaded = new Map<ModelName, Promise<Detector>>();

export function openLanguageModel(name: ModelName): Promise<Detector> {
  const detector = loaded.get(name) ?? load(name);
  loaded.set(name, detector);
  return detector;
}
