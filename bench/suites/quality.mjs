import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { escapeXmlText } from "@isoglot/model";
import { descendants, parseXml, textOf } from "@isoglot/platform/xml";
import { createZip, openZip } from "@isoglot/platform/zip";
import { ensureT5 } from "../../test/models/t5-small.mjs";
import { chrF } from "../chrf.mjs";
import { CLI, corpus, measure, ROOT } from "../measure.mjs";

/** Each sentence a paragraph, with two words in bold a third of the way in, and one in italics at two thirds. */
function formattedDocument(sentences) {
  const paragraphs = sentences.map((sentence) => {
    const words = sentence.split(/(?<= )/);
    const third = Math.floor(words.length / 3);
    const styles = { [third]: "<w:b/>", [third + 1]: "<w:b/>", [2 * third + 1]: "<w:i/>" };
    const runs = words.map(
      (word, index) =>
        `<w:r><w:rPr>${styles[index] ?? ""}</w:rPr><w:t xml:space="preserve">${escapeXmlText(word)}</w:t></w:r>`,
    );
    return `<w:p>${runs.join("")}</w:p>`;
  });
  const schemas = "http://schemas.openxmlformats.org";
  return createZip({
    "[Content_Types].xml": `<Types xmlns="${schemas}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>`,
    "_rels/.rels": `<Relationships xmlns="${schemas}/package/2006/relationships"><Relationship Id="r1" Type="${schemas}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/></Relationships>`,
    "word/document.xml": `<w:document xmlns:w="${schemas}/wordprocessingml/2006/main"><w:body>${paragraphs.join("")}</w:body></w:document>`,
  });
}

async function qualityRow(cwd, { name, model, to }) {
  const linesOf = (path) => readFileSync(path, "utf8").split(/\r?\n/).filter(Boolean);
  const [english, reference] = ["en", to].map((language) =>
    linesOf(corpus("parallel", `ntrex-1-200.${language}.txt`)),
  );
  writeFileSync(join(cwd, "news.txt"), english.join("\n\n"));
  writeFileSync(join(cwd, "news.docx"), await formattedDocument(english));
  for (const file of ["news.txt", "news.docx"]) {
    const args = [CLI, file, "--from", "en", "--to", to, "--model", model, "--no-memory"];
    // A sentence that fails stays in English, and is scored as that.
    const { code, stderr } = await measure(process.execPath, args, { cwd, allowFailure: true });
    if (code !== 0 && code !== 3) throw new Error(stderr);
  }
  const body = (await openZip(readFileSync(join(cwd, "news_translated.docx")))).read("word/document.xml");
  const formatted = chrF(descendants(parseXml(String(body)), "p").map(textOf), reference);
  const bare = chrF(linesOf(join(cwd, "news_translated.txt")), reference);
  return {
    figure: `chrF of ${name} on ${english.length} NTREX sentences to ${to}, in a docx with formatting inside each`,
    ours: formatted.toFixed(1),
    baseline: `as plain text: ${bare.toFixed(1)}`,
    result: (formatted - bare).toFixed(1),
    target: "within one point",
    met: Math.abs(formatted - bare) <= 1,
  };
}

export default async function* rows(cwd) {
  yield await qualityRow(cwd, { name: "Apertium", model: "apertium", to: "es" });
  // In the user's own cache, the runtime's pack would make `local` their default provider.
  const usual = process.env.XDG_CACHE_HOME ?? "";
  process.env.XDG_CACHE_HOME = join(ROOT, ".cache", "model-tests");
  try {
    yield await qualityRow(cwd, {
      name: "`local` with t5-small",
      model: `local:${await ensureT5()}`,
      to: "de",
    });
  } finally {
    process.env.XDG_CACHE_HOME = usual;
  }
}
