import { buildPackage, OFFICE_TYPE, root, titlePart } from "./ooxml.js";

export const PPTX = `${OFFICE_TYPE}.presentationml.presentation`;

const emus = (points) => Math.round(points * 12_700);
const corner = (name, x, y) => `<a:${name} x="${emus(x)}" y="${emus(y)}"/>`;
const extent = (name, width, height) => `<a:${name} cx="${emus(width)}" cy="${emus(height)}"/>`;

/** A box is `[left, top, width, height]` in points. */
const placed = ([x, y, width, height]) => corner("off", x, y) + extent("ext", width, height);

export const run = (text, attributes = "", children = "") =>
  `<a:r><a:rPr lang="en-GB" ${attributes}>${children}</a:rPr><a:t>${text}</a:t></a:r>`;

/** Content that is not markup becomes one plain run. */
export const paragraph = (content, attributes = "") =>
  `<a:p><a:pPr ${attributes}/>${content.startsWith("<") ? content : run(content)}</a:p>`;

const paragraphs = (text) => (text.startsWith("<a:p>") ? text : paragraph(text));

let lastId = 1;
const identity = (name, alt = "") => `<p:cNvPr id="${++lastId}" name="${name}" descr="${alt}"/>`;

/** `placeholder` holds the attributes of a `ph`. A placeholder without a box inherits one. */
export function shape(text, options = {}) {
  const {
    box,
    placeholder,
    name = "Box",
    preset = "rect",
    fill = "",
    body = "<a:bodyPr/>",
    list = "",
  } = options;
  const role = placeholder ? `<p:ph ${placeholder}/>` : "";
  const outline = box
    ? `<a:xfrm>${placed(box)}</a:xfrm><a:prstGeom prst="${preset}"><a:avLst/></a:prstGeom>`
    : "";
  return [
    `<p:sp><p:nvSpPr>${identity(name, options.alt)}<p:cNvSpPr/><p:nvPr>${role}</p:nvPr></p:nvSpPr>`,
    `<p:spPr>${outline}${fill}</p:spPr>`,
    `<p:txBody>${body}<a:lstStyle>${list}</a:lstStyle>${paragraphs(text)}</p:txBody></p:sp>`,
  ].join("");
}

export const title = (text) => shape(text, { placeholder: 'type="title"', name: "Title" });
export const bullets = (text) => shape(text, { placeholder: 'idx="1"', name: "Content" });

/** A group that shows its children's box `inner` at `outer`. */
export function group(outer, [x, y, width, height], shapes) {
  const transform = placed(outer) + corner("chOff", x, y) + extent("chExt", width, height);
  const head = `<p:nvGrpSpPr>${identity("Group")}<p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr>`;
  return `<p:grpSp>${head}<p:grpSpPr><a:xfrm>${transform}</a:xfrm></p:grpSpPr>${shapes}</p:grpSp>`;
}

export function graphicFrame(name, box, graphic, alt = "") {
  const head = `<p:nvGraphicFramePr>${identity(name, alt)}<p:cNvGraphicFramePr/><p:nvPr/></p:nvGraphicFramePr>`;
  return `<p:graphicFrame>${head}<p:xfrm>${placed(box)}</p:xfrm>${graphic}</p:graphicFrame>`;
}

/** Rows and columns share the box equally. `fillOf` gives a row's fill. */
export function table(rows, box, fillOf = (_row) => "") {
  const grid = `<a:gridCol w="${emus(box[2] / rows[0].length)}"/>`.repeat(rows[0].length);
  const content = rows.map((texts, row) => {
    const cells = texts.map(
      (text) =>
        `<a:tc><a:txBody><a:bodyPr/>${paragraphs(text)}</a:txBody><a:tcPr anchor="ctr">${fillOf(row)}</a:tcPr></a:tc>`,
    );
    return `<a:tr h="${emus(box[3] / rows.length)}">${cells.join("")}</a:tr>`;
  });
  const data = `<a:tbl><a:tblPr/><a:tblGrid>${grid}</a:tblGrid>${content.join("")}</a:tbl>`;
  const uri = "http://schemas.openxmlformats.org/drawingml/2006/table";
  return graphicFrame(
    "Table",
    box,
    `<a:graphic><a:graphicData uri="${uri}">${data}</a:graphicData></a:graphic>`,
  );
}

const TREE_HEAD = '<p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>';
const ROOT_NAMES = { slide: "sld", slideLayout: "sldLayout", slideMaster: "sldMaster", notesSlide: "notes" };

/** A slide, a layout, a master or a notes page. */
export const sheetPart = (type, number, shapes, { after = "", parts = [] } = {}) => ({
  id: `${type}${number}`,
  type,
  path: `ppt/${type}s/${type}${number}.xml`,
  contentType: `${OFFICE_TYPE}.presentationml.${type}+xml`,
  xml: root(`p:${ROOT_NAMES[type]}`, `<p:cSld><p:spTree>${TREE_HEAD}${shapes}</p:spTree></p:cSld>${after}`),
  parts,
});

export const solid = (colour) => `<a:solidFill><a:schemeClr val="${colour}"/></a:solidFill>`;

const COLOURS = { dk1: "222222", lt1: "FFFFFF", dk2: "555555", lt2: "E9F3F4" };
const ACCENTS = {
  accent1: "1F6F78",
  accent2: "C0571A",
  accent3: "5B8C5A",
  accent4: "6B5B95",
  accent5: "E08E45",
  accent6: "777777",
  hlink: "0563C1",
  folHlink: "6B5B95",
};

export function themePart(folder) {
  const colours = Object.entries({ ...COLOURS, ...ACCENTS }).map(
    ([name, value]) => `<a:${name}><a:srgbClr val="${value}"/></a:${name}>`,
  );
  const faces = '<a:latin typeface="Calibri"/><a:ea typeface=""/><a:cs typeface=""/>';
  const styles = (list, style) => `<a:${list}StyleLst>${style.repeat(3)}</a:${list}StyleLst>`;
  const elements = [
    `<a:clrScheme name="Plain">${colours.join("")}</a:clrScheme>`,
    `<a:fontScheme name="Plain"><a:majorFont>${faces}</a:majorFont><a:minorFont>${faces}</a:minorFont></a:fontScheme>`,
    `<a:fmtScheme name="Plain">${styles("fill", solid("phClr"))}${styles("ln", `<a:ln>${solid("phClr")}</a:ln>`)}`,
    `${styles("effect", "<a:effectStyle><a:effectLst/></a:effectStyle>")}${styles("bgFill", solid("phClr"))}</a:fmtScheme>`,
  ];
  const xml = root("a:theme", `<a:themeElements>${elements.join("")}</a:themeElements>`, 'name="Plain"');
  return { type: "theme", path: `${folder}/theme/theme1.xml`, contentType: `${OFFICE_TYPE}.theme+xml`, xml };
}

const emptyPart = (type, name) => ({
  type,
  path: `ppt/${type}.xml`,
  contentType: `${OFFICE_TYPE}.presentationml.${type}+xml`,
  xml: root(`p:${name}`, ""),
});

const pointerTo = ({ id, type, path }) => ({ id, type, path });

/** Titles are 36 points in a box of one line, and bullets 24 points. */
function masterPart(shapes, layout) {
  const placeholders =
    shape("Click to edit the title", {
      placeholder: 'type="title"',
      box: [60, 36, 840, 60],
      body: '<a:bodyPr anchor="ctr"/>',
    }) + shape("Click to edit the text", { placeholder: 'type="body" idx="1"', box: [60, 120, 840, 360] });
  const accents = Object.keys(ACCENTS).map((name) => `${name}="${name}"`);
  const after = [
    `<p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" ${accents.join(" ")}/>`,
    '<p:sldLayoutIdLst><p:sldLayoutId id="2147483649" r:id="slideLayout1"/></p:sldLayoutIdLst>',
    `<p:txStyles><p:titleStyle><a:lvl1pPr><a:defRPr sz="3600" b="1">${solid("accent1")}<a:latin typeface="+mj-lt"/></a:defRPr></a:lvl1pPr></p:titleStyle>`,
    '<p:bodyStyle><a:lvl1pPr marL="342900" indent="-342900"><a:spcBef><a:spcPts val="1200"/></a:spcBef><a:buChar char="•"/>',
    `<a:defRPr sz="2400">${solid("tx1")}<a:latin typeface="+mn-lt"/></a:defRPr></a:lvl1pPr></p:bodyStyle></p:txStyles>`,
  ];
  return sheetPart("slideMaster", 1, shapes + placeholders, {
    after: after.join(""),
    parts: [layout, themePart("ppt")],
  });
}

/** Slides are 960 × 540 points. Each is its shapes, or `{ shapes, parts }`. `order` lists them by number. */
export function buildDeck(slides, options = {}) {
  const { onMaster = "", onLayout = "", mainType = `${PPTX}.main+xml` } = options;
  const layout = sheetPart(
    "slideLayout",
    1,
    title("Click to add a title") + bullets("Click to add text") + onLayout,
  );
  const master = masterPart(onMaster, layout);
  layout.parts.push(pointerTo(master));
  const parts = slides.map((slide, index) =>
    sheetPart("slide", index + 1, slide.shapes ?? slide, {
      parts: [pointerTo(layout), ...(slide.parts ?? [])],
    }),
  );
  const order = options.order ?? slides.map((_, index) => index + 1);
  const content = [
    '<p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="slideMaster1"/></p:sldMasterIdLst>',
    `<p:sldIdLst>${order.map((number) => `<p:sldId id="${255 + number}" r:id="slide${number}"/>`).join("")}</p:sldIdLst>`,
    '<p:sldSz cx="12192000" cy="6858000"/><p:notesSz cx="6858000" cy="9144000"/>',
    '<p:defaultTextStyle><a:lvl1pPr><a:defRPr sz="1800"><a:latin typeface="+mn-lt"/></a:defRPr></a:lvl1pPr></p:defaultTextStyle>',
  ];
  const main = {
    type: "officeDocument",
    path: "ppt/presentation.xml",
    contentType: mainType,
    xml: root("p:presentation", content.join("")),
    parts: [
      master,
      ...parts,
      { type: "theme", path: "ppt/theme/theme1.xml" },
      emptyPart("presProps", "presentationPr"),
      emptyPart("viewProps", "viewPr"),
    ],
  };
  return buildPackage([main, ...(options.title ? [titlePart(options.title)] : [])]);
}
