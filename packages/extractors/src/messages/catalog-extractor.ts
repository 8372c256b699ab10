import type { Extractor, SpliceLayout } from "@isoglot/model";
import type { Catalog, CatalogFormat, Entry } from "./catalog.js";
import { addValue, type Collector, onlyFor, openCollector } from "./collector.js";
import { noteFinder, readComments } from "./comments.js";
import { isMessage } from "./is-message.js";
import { openCatalog } from "./open-catalog.js";
import { addPluralSet, type DroppedForms, dropForms, findPluralSets } from "./plural-keys.js";
import { tokenize, wordsOf } from "./tokens.js";

/** Adds the values of a file that holds one language. */
function collectValues(catalog: Catalog, collector: Collector): void {
  const noteAbove = noteFinder(catalog.text, catalog.comments ?? []);

  function visit(group: Entry): void {
    const sets = findPluralSets(group);
    const dropped: DroppedForms = new Map();
    for (const entry of group.children ?? []) {
      if (entry.children) visit(entry);
      const { string, key, maxLength } = entry;
      const set = sets.get(entry);
      if (!string || !collector.wants(set?.other.key ?? key)) continue;
      if (set?.other === entry) addPluralSet(collector, group, set, dropped);
      if (set) continue;
      const isForPeople = !entry.isCode && isMessage(string, key);
      if (!isForPeople && !collector.kept.includes(wordsOf(tokenize(string.text, string.syntax)), key))
        continue;
      addValue(collector, string, { key, maxLength, comment: entry.comment ?? noteAbove(entry.start) });
    }
    dropForms(collector, group, dropped);
  }
  visit(catalog.root);
}

/** The extractor of a locale format. A bilingual one brings its own way to `collect`. */
export function catalogExtractor<C extends Catalog>(
  format: CatalogFormat<C>,
  collect: (catalog: C, collector: Collector) => void = collectValues,
): Extractor<SpliceLayout> {
  return {
    async extract(bytes, context) {
      const { settings } = context;
      const catalog = openCatalog(format, bytes, {
        mime: context.mime,
        from: context.from,
        encoding: settings.encoding,
      });
      const collector = openCollector(catalog.text, { ...context, from: context.from ?? catalog.language });
      collect(catalog, collector);
      for (const target of context.targets) {
        const edits = target === catalog.language ? [] : (catalog.relabel?.(target) ?? []);
        for (const edit of edits) collector.slots.push({ kind: "edit", ...edit, ...onlyFor(target) });
      }
      const comments = readComments(catalog.text, (settings.comments && catalog.comments) || []);
      return {
        segments: collector.segments.concat(comments.segments),
        layout: { kind: "splice", encoding: catalog.encoding, slots: collector.slots.concat(comments.slots) },
        warnings: [...catalog.warnings, ...collector.warnings, ...collector.kept.warnings()],
        ...(catalog.language && { language: catalog.language }),
      };
    },

    async verify(bytes, { mime, settings }) {
      openCatalog(format, bytes, { mime, encoding: settings.encoding });
    },
  };
}
