import { appleCode, lineEndOf, type Range, type Slot } from "@isoglot/model";
import { readFormatString } from "../apple-strings/format-string.js";
import { type CatalogFormat, childOf, type Entry, valueStartOf } from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";
import { type Collector, onlyFor, readMessage, segmentsIn, valueSlot } from "../messages/collector.js";
import { type Draft, draftOf, draftOfKey, type JsonStyle, printDraft, type Wording } from "./localize.js";
import { fieldsOf, isFilled, localizationOf, readStringCatalog, type StringCatalog } from "./read-catalog.js";

/** Markup and wordings to write in place of a range. */
interface Writing extends Range {
  pieces: (string | Wording)[];
}

/** The style of the line on which a member begins. */
function styleAt({ text, strings }: StringCatalog, { start }: Entry): JsonStyle {
  // A file of one line is not walked back through for each of its strings.
  const indentAt = (offset: number) =>
    /[\r\n]([ \t]*)$/.exec(text.slice(Math.max(0, offset - 200), offset))?.[1];
  const [own, ofStrings = ""] = [indentAt(start), indentAt(strings[0]?.start ?? 0)];
  const colon = /"sourceLanguage"(\s*:\s*)/.exec(text)?.[1] ?? " : ";
  return {
    indent: own === undefined ? "" : lineEndOf(text) + own,
    step: ofStrings.slice(ofStrings.length / 2),
    colon,
  };
}

/** Sets a member of an object, in the order of names. */
function setMember(catalog: StringCatalog, group: Entry, name: string, draft: Draft): Writing {
  const members = group.children ?? [];
  const [present, next, last] = [
    childOf(group, name),
    members.find((member) => member.name > name),
    members.at(-1),
  ];
  if (!last) {
    const pieces = printDraft(new Map([[name, draft]]), styleAt(catalog, group));
    return { start: valueStartOf(catalog.text, group), end: group.end, pieces };
  }
  const style = styleAt(catalog, present ?? next ?? last);
  const member = [JSON.stringify(name) + style.colon, ...printDraft(draft, style)];
  if (present) return { start: present.start, end: present.end, pieces: member };
  if (next) return { start: next.start, end: next.start, pieces: [...member, `,${style.indent}`] };
  return { start: last.end, end: last.end, pieces: [`,${style.indent}`, ...member] };
}

function addString(
  catalog: StringCatalog,
  collector: Collector,
  string: Entry,
  target: string | undefined,
): void {
  const { name: key } = string;
  const code = appleCode(target ?? "");
  const present = localizationOf(string, code);
  if (code === catalog.sourceCode) return;
  if (isFilled(present) && collector.merges) {
    const message = "Xcode marks this translation as needing review. It was kept.";
    if (fieldsOf(present, "state").some(({ value }) => value === "needs_review"))
      collector.warnings.push({ code: "source-changed", message, place: key });
    return;
  }
  const source = localizationOf(string, catalog.sourceCode);
  const draft = source ? draftOf(catalog.text, source, target ?? catalog.language ?? "en") : draftOfKey(key);
  const languages = childOf(string, "localizations");
  const { start, end, pieces } = languages
    ? setMember(catalog, languages, code, draft)
    : setMember(catalog, string, "localizations", new Map([[code, draft]]));
  const comment = childOf(string, "comment")?.value;
  const slots: Extract<Slot, { kind: "value" | "edit" }>[] = [];
  const needs: string[] = [];
  let before = "";
  for (const piece of pieces) {
    if (typeof piece === "string") {
      before += piece;
      continue;
    }
    const value = { start, end: start, style: { type: "json" } as const, ...readFormatString(piece.text) };
    const message = readMessage(collector, value, { key, comment, meaning: piece.meaning, target });
    if (!message) return;
    needs.push(...segmentsIn(message));
    slots.push({ ...valueSlot(value, message), before });
    before = "";
  }
  // Insertions at one place are written in this order, and before the range that starts there.
  if (target)
    for (const slot of [...slots, { kind: "edit", start, end, text: before } as const])
      collector.slots.push({ ...slot, needs, ...onlyFor(target) });
}

const isWanted = (string: Entry) =>
  string.name !== "" &&
  childOf(string, "shouldTranslate")?.value !== "false" &&
  childOf(string, "extractionState")?.value !== "stale";

export const catalogFormat: CatalogFormat<StringCatalog> = { read: readStringCatalog };

/** The catalogue gains the target language, and every other language keeps its bytes. */
export const extractor = catalogExtractor(catalogFormat, (catalog, collector) => {
  for (const string of catalog.strings.filter(
    (each) => each.children && isWanted(each) && collector.wants(each.name),
  )) {
    for (const target of collector.targets) addString(catalog, collector, string, target);
  }
});
