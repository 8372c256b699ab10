import { type Extractor, IsoglotError, type PackageLayout } from "@isoglot/model";
import { attributeOf, descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import { withPictures } from "../inner-pictures/hand-back.js";
import { DocumentText } from "../ooxml/document-text.js";
import { readDrawing } from "../ooxml/drawing-text.js";
import { readGraphics } from "../ooxml/graphics.js";
import { setBudgets } from "../ooxml/length-budget.js";
import { type OfficePackage, openPackage, parsePart } from "../ooxml/office-package.js";
import { addAttributeText, addElementText, type Reading, readTitle } from "../ooxml/plain-text.js";
import { toPoints } from "../ooxml/text-styles.js";
import { isHiddenSlide } from "./hidden.js";
import { BASES, openSheet, type Sheet } from "./inheritance.js";
import { clearHeight } from "./placement.js";
import { readSheet, type SheetReading, titleOf } from "./read-sheet.js";

/** In points. */
const USUAL_SLIDE = { width: 720, height: 540 };

interface Deck extends Pick<SheetReading, "office" | "text" | "defaults" | "slideSize" | "skipHidden"> {
  templates: Map<string, Sheet>;
}

/** In the order of the show. A slide that is missing keeps its number. */
function slidePaths(office: OfficePackage, main: string, presentation: XmlElement): (string | undefined)[] {
  return descendants(findChild(presentation, "sldIdLst") ?? presentation, "sldId").map(({ attributes }) =>
    office.target(main, Object.entries(attributes).find(([name]) => name.endsWith(":id"))?.[1]),
  );
}

/** Comments are plain text in older files, and paragraphs with replies in newer ones. */
function readComments(reading: Reading): void {
  const root = readDrawing(reading, { context: { role: "comment" } });
  for (const comment of descendants(root, "cm"))
    addElementText(reading, findChild(comment, "text"), "comment");
}

async function readSlide(deck: Deck, path: string, place: string): Promise<void> {
  const { office, templates } = deck;
  const sheet = openSheet(office, templates, path, BASES.slide);
  if (deck.skipHidden && isHiddenSlide(sheet.root)) return;
  const slide: SheetReading = {
    ...deck,
    part: office.part(path),
    place,
    sheet,
    kind: "slide",
    heading: titleOf(sheet, deck.skipHidden),
  };
  readSheet(slide);
  await readGraphics(slide, (chart) =>
    clearHeight(sheet, (reference) => office.target(path, attributeOf(reference, "id")) === chart),
  );
  const unread = (type: string) => office.related(path, type).filter((other) => office.claim(other));
  for (const notes of unread("notesSlide")) {
    const page = openSheet(office, templates, notes, BASES.notes);
    readSheet({ ...slide, part: office.part(notes), place: `${place}, notes`, sheet: page, kind: "notes" });
  }
  for (const comments of unread("comments")) {
    readComments({ ...slide, part: office.part(comments), place: `${place}, comments` });
  }
}

async function readTemplate(deck: Deck, path: string, bases: string[], kind: string): Promise<void> {
  const { office, templates } = deck;
  if (!office.claim(path)) return;
  const sheet = openSheet(office, templates, path, bases);
  // A master that no slide uses is still the base of its layouts.
  if (bases === BASES.master) templates.set(path, sheet);
  const name = findChild(sheet.root, "cSld")?.attributes.name;
  const reading = { ...deck, part: office.part(path), place: name ? `${kind} "${name}"` : kind };
  readSheet({ ...reading, sheet, kind: "template" });
  await readGraphics(reading);
}

async function readTemplates(deck: Deck, main: string): Promise<void> {
  const { office } = deck;
  for (const master of office.related(main, "slideMaster")) {
    await readTemplate(deck, master, BASES.master, "slide master");
    for (const layout of office.related(master, "slideLayout"))
      await readTemplate(deck, layout, BASES.layout, "layout");
  }
  for (const kind of ["notes", "handout"]) {
    for (const path of office.related(main, `${kind}Master`))
      await readTemplate(deck, path, BASES.master, `${kind} master`);
  }
}

export const extractor: Extractor<PackageLayout> = {
  async extract(bytes, { nesting, settings }) {
    const office = await openPackage(bytes);
    const text = new DocumentText();
    const main = office.part(office.mainPath());
    const presentation = parsePart(main);
    if (presentation.local !== "presentation") {
      throw new IsoglotError("wrong-format", "It is an Office file, but not a PowerPoint presentation.");
    }
    const { cx, cy } = findChild(presentation, "sldSz")?.attributes ?? {};
    const deck: Deck = {
      office,
      text,
      templates: new Map(),
      skipHidden: settings.skip_hidden,
      defaults: findChild(presentation, "defaultTextStyle"),
      slideSize: { width: toPoints(cx, USUAL_SLIDE.width), height: toPoints(cy, USUAL_SLIDE.height) },
    };
    for (const [index, path] of slidePaths(office, main.path, presentation).entries()) {
      const place = `slide ${index + 1}`;
      if (!path)
        text.warn({ code: "text-skipped", message: "The slide is listed, but is not in the file.", place });
      else if (office.claim(path)) await readSlide(deck, path, place);
    }
    await readTemplates(deck, main.path);
    for (const section of descendants(presentation, "section")) {
      addAttributeText({ office, text, part: main, place: "sections" }, section, "name", "section name");
    }
    readTitle(office, text);
    // A .ppt has no `fontScale`, so text that must shrink needs sizes of its own.
    if (nesting.within === "application/vnd.ms-powerpoint")
      for (const frame of office.allFrames()) delete frame.autofit;
    await setBudgets(text, office.allFrames());
    const extraction = { segments: text.segments, layout: office.layout(), warnings: text.warnings };
    return withPictures(extraction, office.zip, text.pictures, { settings });
  },
};
