import { isSameLanguage } from "@isoglot/model";
import type { XmlElement } from "@isoglot/platform/xml";
import { XML_DECLARATION } from "@isoglot/text/encoding";
import type { CatalogFormat } from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";
import { type Collector, onlyFor, readMessage, segmentsIn, valueSlot } from "../messages/collector.js";
import { gapBeside } from "../messages/edit-group.js";
import { readContent, setAttribute } from "../messages/xml-values.js";
import { type Pair, readXliff, type XliffCatalog } from "./read-xliff.js";

/** These hold the original format's own code. */
const CODE_ELEMENTS = ["ph", "bpt", "ept", "it"];

function isOpaque({ local, attributes }: XmlElement): boolean {
  return CODE_ELEMENTS.includes(local) || attributes.translate === "no" || attributes.mtype === "protected";
}

/** What to translate for a language, or nothing where the pair already has its translation. */
function originalFor(pair: Pair, language: string | undefined): XmlElement | undefined {
  const { source, target, isOpen, sourceLanguage, targetLanguage } = pair;
  if (isOpen) return source;
  if (!targetLanguage || !language || isSameLanguage(targetLanguage, language)) return undefined;
  // In the file of the source language, the source may be a mere key, and the target is the text.
  return targetLanguage === sourceLanguage ? target : source;
}

function startTag(text: string, { source, target }: Pair, language: string): string {
  if (!target) return `<${source.name.replace(/(?:seg-)?source$/, "target")}>`;
  return text
    .slice(target.start, target.contentStart)
    .replace(/\s*\/>$/, ">")
    .replace(/(\sstate\s*=\s*["'])[^"']*/, "$1translated")
    .replace(/(\sxml:lang\s*=\s*["'])[^"']*/, `$1${language}`);
}

function addPair(collector: Collector, pair: Pair, language: string | undefined): void {
  const { text } = collector;
  const { element, source, target, key, comment, maxLength } = pair;
  const original = originalFor(pair, language);
  if (!original) return;
  const { cdata, ...content } = readContent(text, original, { isOpaque });
  const message = readMessage(collector, content, { key, comment, maxLength, target: language });
  if (!message || !language) return;

  const condition = { needs: segmentsIn(message), ...onlyFor(language) };
  const opening = startTag(text, pair, language);
  const { start, end } = target ?? { start: source.end, end: source.end };
  collector.slots.push({
    ...valueSlot({ ...content, start, end, style: { type: "xml", cdata } }, message),
    ...condition,
    before:
      (target ? "" : gapBeside(text, source, {})) +
      opening +
      text.slice(original.contentStart, content.start),
    after: `${text.slice(content.end, original.contentEnd)}</${/[^<\s>]+/.exec(opening)?.[0]}>`,
  });
  if (element.attributes.state) {
    collector.slots.push({
      kind: "edit",
      ...setAttribute(text, element, "state", "translated"),
      ...condition,
    });
  }
  // An approval was for the translation that is replaced.
  if (element.attributes.approved === "yes") {
    collector.slots.push({ kind: "edit", ...setAttribute(text, element, "approved", "no"), ...condition });
  }
}

export const catalogFormat: CatalogFormat<XliffCatalog> = { declaration: XML_DECLARATION, read: readXliff };

export const extractor = catalogExtractor(catalogFormat, ({ pairs }, collector) => {
  for (const pair of pairs.filter(({ key }) => collector.wants(key))) {
    for (const language of collector.targets) addPair(collector, pair, language);
  }
});
