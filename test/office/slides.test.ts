import { descendants, parseXml } from "@isoglot/platform/xml";
import { describe, expect, test } from "vitest";
import { upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import {
  buildDeck,
  bullets,
  graphicFrame,
  group,
  paragraph,
  run,
  shape,
  sheetPart,
  solid,
  table,
  title,
} from "./decks.js";
import { CHART_GRAPHIC, chartPart, paragraphsOf, partOf, readPackage, root, smartArtParts } from "./ooxml.js";

const saying = (answer) => ({ translate: async () => answer });
const repeating = (times) => ({ translate: async (text) => Array(times).fill(text).join(" ") });
const ONE_LINE = [60, 60, 200, 30];

async function translated(slide, provider, { onMaster, ...options } = {}) {
  const result = await translate("talk.pptx", await buildDeck([slide], { onMaster }), provider, options);
  const xml = await partOf(result.bytes, "ppt/slides/slide1.xml");
  const fitting = result.report.warnings.filter(({ code }) => code.startsWith("text-"));
  const scale = /fontScale="(\d+)"/.exec(xml)?.[1];
  return { ...result, xml, fitting, fontScale: scale && Number(scale) / 100_000, sizes: sizesIn(xml) };
}

const sizesIn = (xml) =>
  descendants(parseXml(xml), "rPr")
    .flatMap(({ attributes }) => attributes.sz ?? [])
    .map((size) => size / 100);

describe("what is translated", () => {
  test("groups, tables, notes, comments, charts, SmartArt, alt text, and what layouts and masters show", async () => {
    const box = [0, 0, 400, 100];
    const parts = [
      sheetPart("notesSlide", 1, shape("speak slowly", { placeholder: 'type="body"' })),
      {
        type: "comments",
        path: "ppt/comments/old.xml",
        xml: root("p:cmLst", "<p:cm><p:text>old remark</p:text></p:cm>"),
      },
      {
        type: "comments",
        path: "ppt/comments/new.xml",
        xml: root("p:cmLst", `<p:cm><p:txBody>${paragraph("new remark")}</p:txBody></p:cm>`),
      },
      chartPart("ppt", { title: "sales", series: "units", categories: ["north"], values: [1] }),
      ...smartArtParts("ppt", "plan"),
    ];
    const shapes =
      group(box, box, shape("grouped words", { box })) +
      table([["one cell"]], box) +
      graphicFrame("Chart", box, CHART_GRAPHIC, "rising bars");
    const deck = await buildDeck([{ shapes, parts }], {
      onMaster: shape("our motto", { box }),
      onLayout:
        shape("draft only", { box }) +
        shape("name the speaker", { placeholder: 'idx="9" hasCustomPrompt="1"' }),
    });
    const { bytes } = await translate("talk.pptx", deck, upper);
    const text = await readPackage(bytes);
    for (const phrase of [
      "grouped words",
      "one cell",
      "speak slowly",
      "old remark",
      "new remark",
      "sales",
      "north",
      "plan",
      "our motto",
      "draft only",
      "name the speaker",
    ]) {
      expect(text).toContain(phrase.toUpperCase());
      expect(text).not.toContain(phrase);
    }
    expect(text).toContain("Click to add a title");
    expect(await partOf(bytes, "ppt/slides/slide1.xml")).toContain('descr="RISING BARS"');
  });

  test("slides come in the order of the show, each paragraph with its slide's title", async () => {
    const deck = await buildDeck([title("Last words"), title("Fruit") + bullets("Dates are sweet")], {
      order: [2, 1],
    });
    const { segments } = await extract("talk.pptx", deck, { from: "en" });
    expect(segments.map(({ text, place, context }) => [text, place, context])).toEqual([
      ["Fruit", "slide 1", { role: "slide title" }],
      ["Dates are sweet", "slide 1", { heading: "Fruit" }],
      ["Last words", "slide 2", { role: "slide title" }],
    ]);
  });

  test("a link whose address is malformed keeps its words and stops nothing", async () => {
    const shapes = bullets(run("Read more on ") + run("our site", "", '<a:hlinkClick r:id="site"/>'));
    const { xml } = await translated(
      { shapes, parts: [{ id: "site", type: "hyperlink", url: "http://[bad %zz" }] },
      upper,
    );
    expect(xml).toContain('<a:hlinkClick r:id="site"/></a:rPr><a:t>OUR SITE</a:t>');
  });

  test("Arabic gets its direction and starts at the right, but centred text stays centred", async () => {
    const { xml } = await translated(
      bullets(paragraph("Left words") + paragraph("Middle words", 'algn="ctr"')),
      saying("صباح الخير"),
      { to: "ar" },
    );
    expect(descendants(parseXml(xml), "pPr").map(({ attributes }) => ({ ...attributes }))).toEqual([
      { rtl: "1", algn: "r" },
      { rtl: "1", algn: "ctr" },
    ]);
    expect(xml).toMatch(/lang="ar-/);
  });
});

describe("fitting", () => {
  test("longer text that has room is left alone, and gets no budget", async () => {
    const { xml, fitting, document } = await translated(bullets("A short line"), repeating(3));
    expect(xml).not.toMatch(/fontScale|sz=/);
    expect(fitting).toEqual([]);
    expect(document.segments[0].maxLength).toBeUndefined();
  });

  test("a tight box gives a budget that really fits it", async () => {
    const source = "Open all the week";
    const slide = shape(source, { box: ONE_LINE });
    const { maxLength } = (await translated(slide, upper)).document.segments[0];
    const ofLength = (length) => saying(`${source} ${source}`.slice(0, length));
    expect(maxLength).toBeGreaterThan(source.length);
    expect((await translated(slide, ofLength(maxLength - 1))).fitting).toEqual([]);
    expect((await translated(slide, ofLength(maxLength + 4))).fontScale).toBeLessThan(1);
  });

  test("letters are measured, not counted", async () => {
    const slide = shape("Open daily", { box: ONE_LINE });
    expect((await translated(slide, saying("ill ill ill ill ill"))).fontScale).toBeUndefined();
    expect((await translated(slide, saying("WWW WWW WWW WWW WWW"))).fontScale).toBeLessThan(1);
  });

  test("a placeholder is measured with the box and the size that it inherits", async () => {
    const { fontScale, fitting } = await translated(title("The results of the whole year"), repeating(2));
    // At the master's 36 points, twice the words are a little too long for its box.
    expect(fontScale).toBeGreaterThan(0.85);
    expect(fontScale).toBeLessThan(0.95);
    expect(fitting).toEqual([expect.objectContaining({ code: "text-shrunk", place: "slide 1" })]);
  });

  test("a scale that was there is lowered further, and a shape that resized itself shrinks instead", async () => {
    const body = (autofit) => `<a:bodyPr>${autofit}</a:bodyPr>`;
    const scaled = shape("Open all the week long", {
      box: ONE_LINE,
      body: body('<a:normAutofit fontScale="90000" lnSpcReduction="10000"/>'),
    });
    expect((await translated(scaled, repeating(2))).xml).toMatch(
      /<a:normAutofit fontScale="[4-7]\d{4}" lnSpcReduction="10000"\/>/,
    );
    const { xml } = await translated(
      shape("Open all the week", { box: ONE_LINE, body: body("<a:spAutoFit/>") }),
      repeating(2),
    );
    expect(xml).toMatch(/<a:bodyPr><a:normAutofit fontScale="\d+"\/><\/a:bodyPr>/);
  });

  test("shrinking stops at a readable size, and what still overflows is reported", async () => {
    const { fontScale, fitting, report } = await translated(
      shape("Open all the week", { box: ONE_LINE, name: "Sign" }),
      repeating(12),
    );
    expect(fontScale).toBe(0.5);
    expect(fitting).toEqual([
      expect.objectContaining({
        code: "text-overflow",
        place: "slide 1",
        message: expect.stringContaining('"Sign"'),
      }),
    ]);
    expect(report.status).toBe("complete");
    const small = await translated(
      shape(run("Open all the week", 'sz="1000"'), { box: ONE_LINE }),
      repeating(12),
    );
    expect(small.fontScale).toBe(0.8);
  });

  test("text that overflows no more than the original did is left alone", async () => {
    const slide = shape("These words have never fitted this box, and nobody minded", { box: ONE_LINE });
    const { xml, fitting } = await translated(
      slide,
      saying("Those words had never fitted that box, and nobody cared"),
    );
    expect(xml).not.toMatch(/fontScale|sz=/);
    expect(fitting).toEqual([]);
  });

  test("a group's stretch and a shape's outline decide the room", async () => {
    const words = repeating(2);
    const box = [0, 0, 340, 32];
    expect((await translated(shape("Open all the week", { box }), words)).fitting).toEqual([]);
    expect(
      (await translated(group([0, 0, 200, 32], box, shape("Open all the week", { box })), words)).fontScale,
    ).toBeLessThan(1);
    expect(
      (await translated(shape("Open all the week", { box, preset: "ellipse" }), words)).fitting,
    ).toHaveLength(1);
  });

  test("a line that does not wrap, or a word that would be cut, gets a smaller size of its own", async () => {
    const label = shape("Open all the week", { box: [0, 0, 150, 30], body: '<a:bodyPr wrap="none"/>' });
    const narrow = shape("Insurance", { box: [0, 0, 110, 300] });
    for (const slide of [label, narrow]) {
      const { sizes, fontScale } = await translated(slide, saying("Haftpflichtversicherung"));
      expect(fontScale).toBeUndefined();
      expect(sizes[0]).toBeLessThan(18);
    }
  });

  test("a word that would be cut gets its own size even where the cut makes the text too tall", async () => {
    const { sizes, fontScale, xml } = await translated(
      shape("Insurance", { box: [0, 0, 130, 30] }),
      saying("Haftpflichtversicherung"),
    );
    expect(xml).toContain("<a:normAutofit/>");
    expect(fontScale).toBeUndefined();
    expect(sizes[0]).toBeLessThan(18);
  });

  test("a size of its own takes over the scale that was there", async () => {
    const body = '<a:bodyPr wrap="none"><a:normAutofit fontScale="50000"/></a:bodyPr>';
    const { sizes, xml } = await translated(
      shape(run("Open all the week", 'sz="3600"'), { box: [0, 0, 150, 30], body }),
      saying("Haftpflichtversicherung"),
    );
    expect(xml).toContain('<a:bodyPr wrap="none"><a:normAutofit/></a:bodyPr>');
    expect(sizes[0]).toBeLessThan(18);
    expect(sizes[0]).toBeGreaterThan(12);
  });

  test("text does not grow into a shape that lies under the original", async () => {
    const slide =
      bullets("The first line of this slide stands above a picture") +
      shape("<a:p></a:p>", { box: [60, 160, 800, 300] });
    expect((await translated(slide, repeating(2))).sizes[0]).toBeLessThan(24);
  });

  test("a table grows into free room, and otherwise shrinks as one, numbers too", async () => {
    const rows = [
      ["Open all the week", "12"],
      ["Closed", "3"],
    ];
    expect((await translated(table(rows, [60, 60, 400, 60]), repeating(2))).sizes).toEqual([]);
    const { sizes, xml, fitting } = await translated(table(rows, [60, 435, 400, 60]), repeating(2));
    expect(sizes).toEqual(Array(4).fill(sizes[0]));
    expect(sizes[0]).toBeLessThan(18);
    expect(paragraphsOf(xml)).toContain("12");
    expect(fitting).toHaveLength(1);
  });

  test("SmartArt's shapes shrink, and its data keeps the automatic size", async () => {
    const { bytes } = await translated(
      { shapes: "", parts: smartArtParts("ppt", "Plan the work") },
      repeating(2),
    );
    const [data, drawing] = await Promise.all(
      ["data", "drawing"].map((name) => partOf(bytes, `ppt/diagrams/${name}1.xml`)),
    );
    expect(paragraphsOf(drawing)).toEqual(paragraphsOf(data));
    expect(sizesIn(drawing)[0]).toBeLessThan(20);
    expect(sizesIn(data)).toEqual([]);
  });
});

describe("neighbours", () => {
  const heading = title("Growing pains");
  const longer = saying("Growing pains and their cures");
  const badge = (left, options) =>
    shape("<a:p></a:p>", { box: [left, 30, 200, 70], name: "Badge", fill: solid("accent2"), ...options });

  test("a line that would run under a shape beside it shrinks, whether that is the slide's or the master's", async () => {
    expect((await translated(heading, longer)).fitting).toEqual([]);
    for (const result of [
      await translated(heading + badge(450), longer),
      await translated(heading, longer, { onMaster: badge(450) }),
    ]) {
      expect(result.fitting).toMatchObject([{ code: "text-shrunk" }]);
      expect(result.sizes[0]).toBeLessThan(33);
      expect(result.sizes[0]).toBeGreaterThan(27);
    }
  });

  test("where only tiny text would stay clear, it keeps its size and the neighbour is named", async () => {
    const { sizes, fitting } = await translated(heading + badge(300), longer);
    expect(sizes).toEqual([]);
    expect(fitting).toMatchObject([
      { code: "text-overflow", place: "slide 1", message: 'The text of "Title" runs into "Badge".' },
    ]);
  });

  test.each([
    ["is out of reach", badge(650)],
    ["shows nothing", badge(450, { fill: "<a:noFill/>" })],
    ["lies behind the original", badge(60, { box: [40, 30, 400, 70] })],
    ["lies below the line", badge(450, { box: [450, 88, 200, 20] })],
  ])("a shape that %s changes nothing", async (_, other) => {
    expect((await translated(heading + other, longer)).fitting).toEqual([]);
  });

  test("text that changes sides with its direction is measured on its new side", async () => {
    const slide = heading + badge(700);
    expect((await translated(slide, saying("Wachstum"))).fitting).toEqual([]);
    expect((await translated(slide, saying("כאבי גדילה"), { to: "he" })).fitting).toMatchObject([
      { code: "text-overflow", message: expect.stringContaining('"Badge"') },
    ]);
  });

  test("text that a viewer would fit again onto the master's footer gets its own size", async () => {
    const slide = shape("Open daily", { box: [60, 400, 200, 90] });
    const fourLines = saying(
      "Open all the week and all night for you and for all of your friends and guests",
    );
    const alone = await translated(slide, fourLines);
    const onMaster = badge(0, { box: [0, 468, 960, 72] });
    const above = await translated(slide, fourLines, { onMaster });
    expect(alone.fontScale).toBeLessThan(1);
    expect(above.fontScale).toBeUndefined();
    expect(above.xml).toContain("<a:normAutofit/>");
    expect(above.sizes).toEqual([Math.round(18 * alone.fontScale)]);
  });

  test("text stays on the slide where its shape does not", async () => {
    const { sizes } = await translated(
      shape("Open all the week", { box: [780, 60, 400, 30] }),
      saying("Open all the week and all night"),
    );
    expect(sizes[0]).toBeLessThan(15);
  });
});
