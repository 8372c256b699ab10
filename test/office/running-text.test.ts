// Running text that moves against what stays on the page: a drawing, or the end of an only page.
import { describe, expect, test } from "vitest";
import { translate } from "../support/translate.js";
import { buildDocument, paragraph, run, wordPart } from "./documents.js";
import { buildPackage, OFFICE_TYPE, root } from "./ooxml.js";

const GROWS = "Keep the door shut.";
const LONG = "Keep the door shut at all times, and never leave it open when you go out of the room. ".repeat(
  3,
);
const longer = { translate: async (text) => (text === GROWS ? LONG.trim() : text) };
const PAGE_BREAK = paragraph('<w:r><w:br w:type="page"/></w:r>');
const empty = (count) => "<w:p/>".repeat(count);
const rect = (style, content = "") =>
  `<w:r><w:pict><v:rect xmlns:v="urn:schemas-microsoft-com:vml" style="${style}">${content}</v:rect></w:pict></w:r>`;
const floating = (top, height, more = "", content = "") =>
  paragraph(
    rect(
      `position:absolute;margin-left:0;margin-top:${top}pt;width:460pt;height:${height}pt;${more}`,
      content,
    ),
  );
const ON_PAGE = "mso-position-vertical-relative:margin";

async function placesIn(bytes, settings) {
  const { report } = await translate("a.docx", await bytes, longer, settings);
  return report.warnings.filter(({ code }) => code === "text-overflow").map(({ place }) => place);
}
const places = (body, parts) => placesIn(buildDocument(body, { parts }));

describe("a drawing that the text does not flow round", () => {
  const text = paragraph(GROWS) + paragraph("Sign your name here.");

  test("is reported where text moves under it, whether it is placed from a paragraph or from the page", async () => {
    expect(await places(floating(44, 100) + text)).toEqual(["body, paragraph 2"]);
    expect(await places(text + floating(34, 100, ON_PAGE))).toEqual(["body, paragraph 2"]);
  });

  test("is not reported where it moves with the text, lies clear of it, or is on another page", async () => {
    expect(await places(text + floating(4, 100))).toEqual([]);
    expect(await places(text + floating(300, 100, ON_PAGE))).toEqual([]);
    expect(await places(text + PAGE_BREAK + floating(0, 100, ON_PAGE))).toEqual([]);
  });

  test("is not reported where it is a background, or a border that still holds the text", async () => {
    expect(await places(floating(0, 640, `${ON_PAGE};z-index:-1`, "<v:imagedata/>") + text)).toEqual([]);
    expect(await places(floating(0, 300) + text)).toEqual([]);
  });

  test("is reported where text may have been pushed on to its page, far into a document", async () => {
    const before = paragraph("Nothing changes here.").repeat(300);
    expect(await places(before + text + floating(0, 100, ON_PAGE))).toEqual(["body, paragraph 302"]);
    expect(await places(before + floating(0, 100, ON_PAGE))).toEqual([]);
  });

  test("is reported where it is a picture that a header's frame puts amid the text", async () => {
    const frame = '<w:framePr w:wrap="none" w:vAnchor="page" w:y="2120"/>';
    const header = wordPart("header", paragraph(rect("width:300pt;height:60pt"), frame));
    const section = '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>';
    expect(await places(text + section, [header])).toEqual(["body, paragraph 2"]);
  });
});

describe("a document that says it has one page", () => {
  const form = (body) =>
    buildPackage([
      {
        type: "officeDocument",
        path: "word/document.xml",
        contentType: `${OFFICE_TYPE}.wordprocessingml.document.main+xml`,
        xml: root(
          "w:document",
          `<w:body>${paragraph(GROWS)}${paragraph("Nothing changes here. ".repeat(5))}${body}${paragraph("Sign here.")}</w:body>`,
        ),
      },
      {
        type: "extended-properties",
        path: "docProps/app.xml",
        xml: "<Properties><Pages>1</Pages></Properties>",
      },
    ]);

  test("is reported where its text passes the end of that page", async () => {
    expect(await placesIn(form(empty(50)))).toEqual(["body, paragraph 53"]);
  });

  test("is not reported where there is room, where the count is wrong, or in the bilingual layout", async () => {
    expect(await placesIn(form(empty(30)))).toEqual([]);
    expect(await placesIn(form(empty(70)))).toEqual([]);
    expect(await placesIn(form(empty(50)), { layout: "bilingual" })).toEqual([]);
  });
});

test("a label is reported where it runs over the line that is drawn after it, on a grid of tall lines", async () => {
  const line =
    '<w:r><w:pict><v:line xmlns:v="urn:schemas-microsoft-com:vml" style="position:absolute" from="90pt,30pt" to="400pt,30pt"/></w:pict></w:r>';
  const grid = '<w:sectPr><w:docGrid w:type="lines" w:linePitch="900"/></w:sectPr>';
  expect(await places(paragraph(line + run(GROWS)) + grid)).toEqual(["body, paragraph 1"]);
});

test("a frame that states no width is as wide as its column", async () => {
  const framed = paragraph(GROWS, '<w:framePr w:h="760" w:hRule="exact" w:x="900" w:y="900"/>') + empty(1);
  expect(await places(framed)).toEqual([]);
  expect(await places(`${framed}<w:sectPr><w:cols w:num="3"/></w:sectPr>`)).toEqual(["body, paragraph 1"]);
});
