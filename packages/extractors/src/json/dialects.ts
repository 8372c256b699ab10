import { parseLanguageCode } from "@isoglot/model";
import { type Catalog, childOf, type Entry, leavesOf } from "../messages/catalog.js";

function keepAsItIs(entry: Entry): void {
  for (const leaf of leavesOf(entry)) leaf.string = undefined;
}

/** In an ARB file, `@key` describes the message `key`, and `@@locale` names the language. */
export function asArb(catalog: Catalog): Catalog {
  const members = catalog.root.children?.[0]?.children ?? [];
  const byName = new Map(members.map((member) => [member.name, member]));
  const label = byName.get("@@locale")?.string;
  for (const member of members) {
    if (member.name.startsWith("@")) keepAsItIs(member);
    else member.comment = childOf(byName.get(`@${member.name}`), "description")?.value;
  }
  if (!label) return catalog;
  return {
    ...catalog,
    language: parseLanguageCode(label.text),
    relabel: (target) => [{ start: label.start, end: label.end, text: `"${target.replaceAll("-", "_")}"` }],
  };
}

const MESSAGE_FIELDS = ["message", "defaultMessage"];
const NOTE_FIELDS = ["description", "placeholders", "meaning"];

function isDescribedMessage(entry: Entry): boolean {
  const names = entry.children?.map(({ name }) => name).filter((name) => !NOTE_FIELDS.includes(name));
  return names?.length === 1 && MESSAGE_FIELDS.includes(names[0] ?? "");
}

/** In the messages of a browser extension or of FormatJS, every key holds a text and notes about it. */
export function withDescribedMessages(catalog: Catalog): Catalog {
  const members = catalog.root.children?.[0];
  if (members?.list || !members?.children?.every(isDescribedMessage)) return catalog;
  for (const member of members.children) {
    for (const field of member.children ?? []) {
      if (NOTE_FIELDS.includes(field.name)) keepAsItIs(field);
      else field.comment = childOf(member, "description")?.value;
    }
  }
  return catalog;
}
