import { createZip } from "@isoglot/platform/zip";

const OOXML = "http://schemas.openxmlformats.org";
const RELATIONSHIP = `${OOXML}/officeDocument/2006/relationships`;
const TYPE = "application/vnd.openxmlformats-officedocument";
const WORDS =
  "harbour river garden window market letter winter bridge engine forest kitchen meadow station orchard village lantern".split(
    " ",
  );
const PARAGRAPHS_PER_PAGE = 10;
const COLUMNS = 10;

const list = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
/** Five words that no other number gives, so that nothing is saved by translating a repeat once. */
const phrase = (number) => [0, 4, 8, 12, 16].map((shift) => WORDS[(number >> shift) & 15]).join(" ");

function relationships(links) {
  const items = links.map(
    ([type, target]) => `<Relationship Id="${type}" Type="${RELATIONSHIP}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${OOXML}/package/2006/relationships">${items.join("")}</Relationships>`;
}

function officeFile(main, type, parts) {
  return createZip({
    "[Content_Types].xml": `<Types xmlns="${OOXML}/package/2006/content-types"><Override PartName="/${main}" ContentType="${TYPE}.${type}.main+xml"/></Types>`,
    "_rels/.rels": relationships([["officeDocument", main]]),
    ...parts,
  });
}

/** A page is ten paragraphs of 45 words, each in five runs. */
export function largeDocument(pages) {
  const run = (text, look = "") =>
    `<w:r><w:rPr>${look}<w:lang w:val="en-GB"/></w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
  const paragraph = (number) => {
    const runs = [
      run(`The ${phrase(number)} stood at the end of the road, and `),
      run("nobody who passed it", "<w:b/>"),
      run(" could say how long it had been there or who had first thought of building it so far from "),
      run("the nearest town", "<w:i/>"),
      run(" on the coast."),
    ];
    return `<w:p><w:pPr><w:spacing w:after="160"/></w:pPr>${runs.join("")}</w:p>`;
  };
  const body = list(pages * PARAGRAPHS_PER_PAGE, paragraph);
  return officeFile("word/document.xml", "wordprocessingml.document", {
    "word/document.xml": `<w:document xmlns:w="${OOXML}/wordprocessingml/2006/main"><w:body>${body}</w:body></w:document>`,
  });
}

/** A row is two texts of its own, two from a short list, four numbers, and two formulas that depend on text. */
export function largeWorkbook(cells) {
  const rows = cells / COLUMNS;
  const row = (index) => {
    const number = index + 1;
    const strings = [WORDS.length + 2 * index, WORDS.length + 2 * index + 1, index % WORDS.length, index % 3];
    const contents = [
      ...strings.map((string) => `t="s"><v>${string}</v>`),
      ...[1, 3, 7, 11].map((factor) => `s="0"><v>${index * factor}</v>`),
      `s="0"><f>IF(C${number}="${WORDS[0]}",E${number},0)</f><v>0</v>`,
      `s="0"><f>COUNTIF(Orders!$D$1:$D$9,D${number})</f><v>3</v>`,
    ];
    return `<row r="${number}">${contents.map((content, column) => `<c r="${"ABCDEFGHIJ"[column]}${number}" ${content}</c>`).join("")}</row>`;
  };
  const strings = list(
    WORDS.length + 2 * rows,
    (index) => `<si><t>${WORDS[index] ?? phrase(index)}</t></si>`,
  );
  return workbookOf(list(rows, row), strings);
}

/** The worst case: every cell is a text of its own. */
export function wordyWorkbook(cells) {
  const cell = (index) => `<c t="s"><v>${index}</v></c>`;
  const row = (index) => `<row>${list(COLUMNS, (column) => cell(index * COLUMNS + column))}</row>`;
  return workbookOf(
    list(cells / COLUMNS, row),
    list(cells, (index) => `<si><t>Order ${index} was sent by post</t></si>`),
  );
}

function workbookOf(rows, strings) {
  const namespaces = `xmlns="${OOXML}/spreadsheetml/2006/main" xmlns:r="${RELATIONSHIP}"`;
  return officeFile("xl/workbook.xml", "spreadsheetml.sheet", {
    "xl/workbook.xml": `<workbook ${namespaces}><sheets><sheet name="Orders" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships([
      ["worksheet", "orders.xml"],
      ["sharedStrings", "sharedStrings.xml"],
    ]),
    "xl/orders.xml": `<worksheet ${namespaces}><sheetData>${rows}</sheetData></worksheet>`,
    "xl/sharedStrings.xml": `<sst ${namespaces}>${strings}</sst>`,
  });
}
