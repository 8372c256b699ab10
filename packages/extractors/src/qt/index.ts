import { isSameLanguage, type Message } from "@isoglot/model";
import { childElements, textOf, type XmlElement } from "@isoglot/platform/xml";
import { XML_DECLARATION } from "@isoglot/text/encoding";
import type { CatalogFormat, StringValue } from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";
import { type Collector, onlyFor, readMessage, segmentsIn, valueSlot } from "../messages/collector.js";
import { gapBeside } from "../messages/edit-group.js";
import { describeForm } from "../messages/plural-rules.js";
import { readContent } from "../messages/xml-values.js";
import { numerusForms } from "./numerus.js";
import { type QtCatalog, type QtMessage, readQt } from "./read-qt.js";

/** In the source language's own file the translations are the texts, and a source may be a mere key. */
function originalOf(
  { source, translation, isFilled }: QtMessage,
  numbers: number[] | undefined,
  isSourceFile: boolean,
): XmlElement {
  if (!isSourceFile || !isFilled || !translation) return source;
  const forms = childElements(translation, "numerusform").filter((form) => textOf(form).trim());
  const isOnlyOne = numbers?.includes(1) && numbers.every((number) => number < 2);
  return (isOnlyOne ? forms[0] : forms.at(-1)) ?? translation;
}

function addMessage(
  catalog: QtCatalog,
  collector: Collector,
  message: QtMessage,
  target: string | undefined,
): void {
  const { text, from = "en" } = collector;
  const { key, element, source, translation, comment } = message;
  const { filledIn } = catalog;
  const isOwn = !filledIn || !target || isSameLanguage(filledIn, target);
  if (message.isFilled && isOwn && collector.merges) {
    if (translation?.attributes.type === "unfinished")
      collector.warnings.push({
        code: "text-kept",
        message: "This translation is marked as unfinished, and was kept as it is.",
        place: key,
      });
    return;
  }
  const isPlural = element.attributes.numerus === "yes";
  const forms = isPlural ? numerusForms(target ?? from) : [undefined];
  const written: { value: StringValue; words: Message; padding: [string, string] }[] = [];
  const { start, end } = translation ?? { start: source.end, end: source.end };
  for (const [index, numbers] of forms.entries()) {
    const original = originalOf(message, numbers, !isOwn && isSameLanguage(filledIn, from));
    const { cdata: _, ...content } = readContent(text, original);
    const meaning = [message.meaning, numbers && describeForm(String(index), numbers)]
      .filter(Boolean)
      .join("; ");
    const words = readMessage(collector, { ...content, grammar: "qt" }, { key, comment, meaning, target });
    if (!words) return;
    const whole = textOf(original);
    const padding: [string, string] = [
      /^\s*/.exec(whole)?.[0] ?? "",
      whole.slice(Math.max(whole.trimEnd().length, whole.trim() ? 0 : whole.length)),
    ];
    written.push({ value: { ...content, start, end: start, style: { type: "xml" } }, words, padding });
  }
  if (!target) return;

  const gap = gapBeside(text, source, {});
  const formGap = gap === " " ? "" : `${gap}    `;
  const condition = { needs: written.flatMap(({ words }) => segmentsIn(words)), ...onlyFor(target) };
  // Insertions at one place are written in this order, and before the range that starts there.
  for (const [index, { value, words, padding }] of written.entries()) {
    const opening = index > 0 ? "" : `${translation ? "" : gap}<translation>`;
    const [open, close] = isPlural ? [`${formGap}<numerusform>`, "</numerusform>"] : ["", ""];
    collector.slots.push({
      ...valueSlot(value, words),
      ...condition,
      before: opening + open + padding[0],
      after: padding[1] + close,
    });
  }
  collector.slots.push({
    kind: "edit",
    start,
    end,
    text: `${isPlural && formGap ? gap : ""}</translation>`,
    ...condition,
  });
}

export const catalogFormat: CatalogFormat<QtCatalog> = { declaration: XML_DECLARATION, read: readQt };

export const extractor = catalogExtractor(catalogFormat, (catalog, collector) => {
  for (const message of catalog.messages.filter(({ key }) => collector.wants(key))) {
    for (const target of collector.targets) addMessage(catalog, collector, message, target);
  }
});
