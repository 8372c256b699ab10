// Judges a ROT13 "translation", in which every character of the output can be traced to the input.
import { existsSync, readFileSync } from "node:fs";
import { childElements, descendants, findChild, parseXml, textOf } from "@isoglot/platform/xml";
import { openZip } from "@isoglot/platform/zip";
import { pretendTranslation } from "../../test/support/llm-server.mjs";

const TEXT_PART =
  /^(word\/(document|header|footer|footnotes|endnotes|comments)|ppt\/(slides|notesSlides)\/[^/]+|\w+\/(charts\/chart|diagrams\/data|drawings\/drawing))\d*\.xml$/;
const SHEET = /^xl\/worksheets\/[^/]+\.xml$/;
const LOOKS = ["b", "i", "u", "strike", "color", "solidFill", "highlight", "vertAlign", "baseline", "rStyle"];
const NOT_TEXT = ["p", "rPh", "del", "moveFrom", "oMath"];
const WORD = /(?<![\w@./\\])[a-z]{3,}(?![\w@/\\]|\.\w)/gi;

const valuesOf = (element) =>
  [element, ...descendants(element)].map(({ attributes }) => Object.values(attributes).sort());

function lookOf(run) {
  const properties = findChild(run, "rPr");
  const describe = (name) =>
    properties?.attributes[name] ??
    (findChild(properties, name) && `${name}${valuesOf(findChild(properties, name))}`);
  return LOOKS.map(describe).join();
}

function runsOf(element, look = lookOf()) {
  return childElements(element).flatMap((child) => {
    if (child.local === "t") return { text: textOf(child), look };
    return NOT_TEXT.includes(child.local) ? [] : runsOf(child, child.local === "r" ? lookOf(child) : look);
  });
}

/** By place, the runs of each paragraph and text cell. */
async function readTexts(path) {
  const zip = await openZip(readFileSync(path));
  const parse = (name) => parseXml(zip.read(name).toString());
  const table = zip.names.find((name) => /^xl\/sharedStrings\.xml$/i.test(name));
  const strings = table ? childElements(parse(table), "si") : [];
  const texts = new Map();
  for (const name of zip.names.filter((each) => TEXT_PART.test(each))) {
    for (const [index, paragraph] of descendants(parse(name), "p").entries())
      texts.set(`${name} ${index}`, runsOf(paragraph));
  }
  for (const name of zip.names.filter((each) => SHEET.test(each))) {
    for (const [index, cell] of descendants(parse(name), "c").entries()) {
      const string = cell.attributes.t === "s" ? strings[Number(textOf(cell))] : findChild(cell, "is");
      if (string) texts.set(`${name} ${cell.attributes.r ?? index}`, runsOf(string));
    }
  }
  return texts;
}

const plain = (runs) => runs.map(({ text }) => text).join("");
/** Each character's look, with a letter and its ROT13 taken for the same. */
const styled = (runs) =>
  runs
    .flatMap(({ text, look }) =>
      [...text.replace(/\s/g, "").replace(/[n-z]+/gi, rot13)].map((character) => character + look),
    )
    .join();
const rot13 = (text) => pretendTranslation(text, "de");

/** Adds one file's counts to `totals`. A file with no readable output counts as neither translated nor kept. */
export async function judge(input, output, totals) {
  const count = (name, isGood) => {
    totals[name] ??= { good: 0, all: 0 };
    totals[name].good += Number(isGood);
    totals[name].all++;
  };
  const after = existsSync(output) ? await readTexts(output).catch(() => undefined) : undefined;
  count("files", after !== undefined);
  for (const [place, runs] of await readTexts(input)) {
    const translated = after?.get(place) ?? [];
    const text = plain(translated);
    for (const [word] of plain(runs).matchAll(WORD)) count("words", text.includes(rot13(word)));
    const looks = new Set(runs.filter((run) => run.text.trim()).map(({ look }) => look));
    if (looks.size > 1) count("mixed", styled(runs) === styled(translated));
  }
}
