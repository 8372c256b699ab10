import { type Extractor, IsoglotError, type PackageLayout } from "@isoglot/model";
import { attributeOf, descendants, findChild } from "@isoglot/platform/xml";
import { withPictures } from "../inner-pictures/hand-back.js";
import { DocumentText } from "../ooxml/document-text.js";
import { readGraphics } from "../ooxml/graphics.js";
import { setBudgets } from "../ooxml/length-budget.js";
import { type OfficePackage, openPackage, parsePart } from "../ooxml/office-package.js";
import { addAttributeText, type Reading, readTitle } from "../ooxml/plain-text.js";
import { prefixOf } from "../ooxml/run-items.js";
import { followBindings } from "./bound-controls.js";
import { Story, type WordDocument } from "./story.js";
import { readDefaults } from "./story-frames.js";
import { readStyles } from "./styles.js";
import { measureTwice, passagesTwice, readListIndents } from "./twins.js";

/** The parts that hold paragraphs besides the body, by the type of their relationship. */
const STORIES: Record<string, string> = {
  footnotes: "footnotes",
  endnotes: "endnotes",
  comments: "comments",
  header: "header",
  footer: "footer",
  glossaryDocument: "building blocks",
};

const numberOfPart = (path: string) => Number(/(\d+)\.\w+$/.exec(path)?.[1] ?? 0);

function storiesOf(office: OfficePackage, main: string): { path: string; place: string }[] {
  const others = Object.entries(STORIES).flatMap(([type, name]) =>
    office
      .related(main, type)
      .sort((a, b) => numberOfPart(a) - numberOfPart(b))
      .map((path, index, all) => ({ path, place: all.length > 1 ? `${name} ${index + 1}` : name })),
  );
  return [{ path: main, place: "body" }, ...others].filter(({ path }) => office.claim(path));
}

/** A list's label can hold words: "Chapter %1". */
function readNumbering(reading: Reading): void {
  for (const label of descendants(parsePart(reading.part), "lvlText")) {
    if (!/\p{L}{2}|\p{Lo}/u.test(attributeOf(label, "val") ?? "")) continue;
    if (attributeOf(findChild(label.parent, "numFmt"), "val") === "bullet") continue;
    addAttributeText(reading, label, `${prefixOf(label)}val`, "list label", { keep: /(%\d(?:\.%\d)*)/ });
  }
}

/** The texts that Word fills the page from. In the bilingual layout they stay, with the paragraphs that show them. */
function readStoredTexts(office: OfficePackage, text: DocumentText, { bound }: WordDocument): void {
  for (const path of office.related(office.mainPath(), "numbering")) {
    readNumbering({ office, text, part: office.part(path), place: "list numbering" });
  }
  for (const { place, segment } of followBindings(office, bound)) {
    const message =
      "This content control is filled from data that stays as it is, so Word may undo its translation.";
    text.warn({ code: "text-kept", message, place, segment });
  }
  readTitle(office, text);
}

export const extractor: Extractor<PackageLayout> = {
  async extract(bytes, { settings }) {
    const office = await openPackage(bytes);
    const text = new DocumentText();
    const main = office.mainPath();
    if (!/<(\w+:)?document[\s>]/.test(office.part(main).source)) {
      throw new IsoglotError("wrong-format", "It is an Office file, but not a Word document.");
    }
    const isBilingual = settings.layout === "bilingual";
    const document: WordDocument = {
      traitsOf: readStyles(office, main),
      bound: [],
      defaults: readDefaults(office, main),
      skipHidden: settings.skip_hidden,
      listIndents: isBilingual ? readListIndents(office, main) : undefined,
    };
    for (const { path, place } of storiesOf(office, main)) {
      const reading = { office, text, part: office.part(path), place };
      new Story(reading, document).read();
      await readGraphics(reading);
    }
    if (isBilingual) {
      measureTwice(office.allFrames(), text);
      office.passages = passagesTwice(office.passages, text);
    } else {
      readStoredTexts(office, text, document);
      await setBudgets(text, office.allFrames());
    }
    const extraction = { segments: text.segments, layout: office.layout(), warnings: text.warnings };
    return withPictures(extraction, office.zip, text.pictures, { settings });
  },
};
