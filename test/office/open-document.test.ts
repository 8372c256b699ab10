import { convertWithLibreOffice } from "@isoglot/platform/libreoffice";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { recording, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { book } from "./books.js";
import { partOf } from "./ooxml.js";
import { openDocument, paragraph, slide, span, table } from "./open-documents.js";

const textsOf = ({ segments }) => segments.map(({ text }) => text);

async function translated(body, provider = upper, options = {}) {
  const { bytes, document } = await translate("a.odt", await openDocument("text", body), provider, options);
  return { bytes, texts: textsOf(document), content: await partOf(bytes, "content.xml") };
}

describe("OpenDocument", () => {
  test("spans that look alike are one, and the look of most words needs no tag", async () => {
    const body = [
      `Sow the ${span("Proofed", "broad")} ${span("Bold", "bea")}${span("BoldToo", "ns")} now`,
      `${span("Bold", "Water them every ")}${span("Italic", "single")}${span("Bold", " week")}`,
    ];
    const { texts, content } = await translated(body.map(paragraph).join(""));
    expect(texts).toEqual(["Sow the broad <g1>beans</g1> now", "Water them every <g1>single</g1> week"]);
    expect(content).toContain(`SOW THE BROAD ${span("Bold", "BEANS")} NOW`);
    expect(content).toContain(
      `${span("Bold", "WATER THEM EVERY ")}${span("Italic", "SINGLE")}${span("Bold", " WEEK")}`,
    );
  });

  test("punctuation outside every span stays outside", async () => {
    const { content } = await translated(
      paragraph(`${span("Bold", "Water them ")}${span("Italic", "now")}.`),
    );
    expect(content).toContain(paragraph(`${span("Bold", "WATER THEM ")}${span("Italic", "NOW")}.`));
  });

  test("a footnote moves with its sentence and is translated on its own; deleted text is not sent", async () => {
    const note = `<text:note><text:note-citation>1</text:note-citation><text:note-body>${paragraph("In mild areas")}</text:note-body></text:note>`;
    const deleted = `<text:tracked-changes><text:changed-region><text:deletion>${paragraph("Old advice")}</text:deletion></text:changed-region></text:tracked-changes>`;
    const provider = {
      translate: async (text) => (text.includes("<x1/>") ? "Zaai nu<x1/>" : "In milde streken"),
    };
    const { texts, content } = await translated(deleted + paragraph(`Sow${note} now`), provider);
    expect(texts).toEqual(["Sow<x1/> now", "In mild areas"]);
    expect(content).toContain(paragraph(`Zaai nu${note.replace("In mild areas", "In milde streken")}`));
  });

  test("spaces, tabs and line breaks in a translation are written as elements", async () => {
    const { content } = await translated(paragraph("Sow now"), {
      translate: async () => "Zaai  nu\tof\nlater",
    });
    expect(content).toMatch(/Zaai <text:s text:c="1"\/>nu<text:tab\/>of(<text:line-break\/>| )later/);
  });

  test("language and direction follow the target", async () => {
    const stylesIn = async (to) =>
      partOf((await translated(paragraph("Sow now"), upper, { to })).bytes, "styles.xml");
    expect(await stylesIn("pt-BR")).toMatch(
      /"lr-tb".*fo:language="pt" fo:country="BR" style:language-complex="hi"/,
    );
    expect(await stylesIn("pt-BR")).not.toContain("text-align");
    expect(await stylesIn("he")).toMatch(
      /text-align="right".*"rl-tb".*fo:language="en".*style:language-complex="he"/,
    );
  });

  test("slides and master pages are places", async () => {
    const masterPage = `<style:footer>${paragraph("Garden club")}</style:footer>`;
    const { segments } = await extract(
      "a.odp",
      await openDocument("presentation", slide("One bean") + slide("Two beans"), { masterPage }),
    );
    expect(segments.map(({ place }) => place)).toEqual(["slide 1", "slide 2", "master page Default"]);
  });

  test("a formula shows translated text when the workbook is opened", async () => {
    const formulas = [
      { formula: "=[$Plants.A1]", shows: "Bean" },
      { formula: '=[$Plants.A1]&amp;" "&amp;[$Plants.B1]', shows: "Bean Pea" },
    ];
    const source = await openDocument(
      "spreadsheet",
      table("Summary", [formulas]) + table("Plants", [["Bean", "Pea"]]),
    );
    const { bytes } = await translate("a.ods", source, upper);
    const content = await partOf(bytes, "content.xml");
    expect(content).toContain(`.A1]' office:value-type="string">${paragraph("BEAN")}`);
    expect(content).not.toContain("Bean");
    expect(String(await convertWithLibreOffice(bytes, { from: "ods", to: "csv" })).trim()).toBe(
      "BEAN,BEAN PEA",
    );
  });

  test("a password-protected file is refused", async () => {
    const manifest =
      '<manifest:file-entry manifest:full-path="content.xml"><manifest:encryption-data/></manifest:file-entry>';
    await expect(extract("a.odt", await openDocument("text", "", { manifest }))).rejects.toMatchObject({
      code: "password-required",
    });
  });
});

describe("EPUB", () => {
  test.each([2, 3])(
    "version %i: metadata, chapters and contents are translated, and names stay",
    async (version) => {
      const metadata =
        "<dc:description>&lt;p&gt;What to &lt;b&gt;sow&lt;/b&gt; and when&lt;/p&gt;</dc:description>";
      const { bytes, document } = await translate(
        "a.epub",
        await book("<p>Sow now.</p>", { version, metadata }),
        upper,
        { to: "ar" },
      );
      expect(textsOf(document).slice(0, 5)).toEqual([
        "The garden year",
        "What to <g1>sow</g1> and when",
        "Start here",
        "Early spring",
        "Sow now.",
      ]);
      const opf = await partOf(bytes, "book/package.opf");
      expect(opf).toContain(
        "THE GARDEN YEAR</dc:title><dc:creator>Allotment Society</dc:creator><dc:language>ar<",
      );
      expect(opf).toContain("&lt;p&gt;WHAT TO &lt;b&gt;SOW&lt;/b&gt; AND WHEN");
      expect(opf.includes('page-progression-direction="rtl"')).toBe(version === 3);
      expect(await partOf(bytes, "book/toc.ncx")).toMatch(/xml:lang="ar".*Allotment Society.*EARLY SPRING/);
      expect(await partOf(bytes, "book/text/first chapter.xhtml")).toMatch(
        /xml:lang="ar" dir="rtl".*SOW NOW/,
      );
      expect(Buffer.from(bytes).toString("latin1", 30, 58)).toBe("mimetypeapplication/epub+zip");
    },
  );

  const encrypting = (path) => ({
    "META-INF/encryption.xml": `<encryption><EncryptedData><CipherData><CipherReference URI="${path}"/></CipherData></EncryptedData></encryption>`,
  });

  test("DRM is refused before anything is sent, but an obfuscated font is no obstacle", async () => {
    const provider = recording();
    const locked = await book("<p>Sow now.</p>", { files: encrypting("book/text/first%20chapter.xhtml") });
    await expect(translate("a.epub", locked, provider)).rejects.toThrow(/DRM/);
    expect(provider.sent).toEqual([]);
    const open = await book("<p>Sow now.</p>", { files: encrypting("book/font.otf") });
    expect((await translate("a.epub", open, provider)).report.status).toBe("complete");
  });

  test("a missing chapter and text in a picture are reported", async () => {
    const items =
      '<item id="two" href="gone.xhtml" media-type="application/xhtml+xml"/><item id="map" href="map.svg" media-type="image/svg+xml"/>';
    const files = { "book/map.svg": "<svg><text>North</text></svg>" };
    const { warnings } = await extract(
      "a.epub",
      await book("<p>Sow.</p>", { items, spine: '<itemref idref="two"/>', files }),
    );
    expect(warnings.map(({ code, place }) => [code, place])).toEqual([
      ["text-skipped", "book/gone.xhtml"],
      ["text-skipped", "map.svg"],
    ]);
  });
});

describe("binary Office files", () => {
  const garbage = Buffer.alloc(2048, 1);

  test("without LibreOffice, the error says what to install or do instead", async () => {
    vi.stubEnv("PATH", "");
    onTestFinished(() => vi.unstubAllEnvs());
    await expect(extract("a.doc", garbage)).rejects.toMatchObject({
      code: "tool-missing",
      message: expect.stringMatching(/needs LibreOffice.*save the file as \.docx/),
    });
  });

  test("a damaged one is refused, and not read as plain text", async () => {
    await expect(extract("a.doc", garbage)).rejects.toMatchObject({ code: "corrupt-file" });
  });
});
