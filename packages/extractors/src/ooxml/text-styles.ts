import type { FrameParagraph, RunStyle, Spacing, StyledText } from "@isoglot/model";
import { childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import { type DrawingParagraph, isOn } from "./drawing-text.js";
import type { OfficePackage } from "./office-package.js";
import { type AtomItem, type RunItem, SIGN } from "./run-items.js";

const EMUS_PER_POINT = 12_700;
const DEFAULT_SIZE = 1800;
/** In points. */
const TAB_INTERVAL = 72;
/** Of a raised or lowered run, beside its stated size. */
const SCRIPT_SHARE = 2 / 3;
const ALIGNMENTS: Record<string, number> = { l: 0, ctr: 0.5, r: 1 };

type Layers = (XmlElement | undefined)[];

export interface ThemeFonts {
  major: string;
  minor: string;
}

/** What the paragraphs of one shape inherit. */
export interface TextStyles {
  /** Lists of styles by level, the nearest first. */
  lists: Layers;
  fonts: ThemeFonts;
  /** The header row of a table is bold by the table's style. */
  bold?: boolean;
}

export function numberOf(value: string | undefined, otherwise: number): number {
  const number = Number.parseFloat(value ?? "");
  return Number.isFinite(number) ? number : otherwise;
}

export const toPoints = (emus: string | undefined, otherwise = 0) =>
  numberOf(emus, otherwise * EMUS_PER_POINT) / EMUS_PER_POINT;

/** Transitional files count thousandths of a percent, and strict ones write "90%". */
export const toShare = (value: string | undefined, otherwise: number) =>
  numberOf(value, otherwise * 100_000) / (value?.endsWith("%") ? 100 : 100_000);

export const firstAttribute = (layers: Layers, name: string) =>
  layers.find((layer) => layer?.attributes[name] !== undefined)?.attributes[name];

export function firstChild(layers: Layers, ...path: string[]): XmlElement | undefined {
  for (const layer of layers) {
    const child = layer && findChild(layer, ...path);
    if (child) return child;
  }
  return undefined;
}

/** `owner` is the part that points at the theme. */
export function readThemeFonts(office: OfficePackage, owner: string): ThemeFonts {
  const [path] = office.related(owner, "theme");
  const scheme = path ? findChild(office.sharedRoot(path), "themeElements", "fontScheme") : undefined;
  const name = (kind: string) => findChild(scheme, kind, "latin")?.attributes.typeface ?? "Calibri";
  return { major: name("majorFont"), minor: name("minorFont") };
}

/** A paragraph's own properties, then those of its level in each list (ECMA-376 §21.1.2.4.12). */
export function paragraphLayers(paragraph: XmlElement, lists: Layers): Layers {
  const own = findChild(paragraph, "pPr");
  const level = `lvl${numberOf(own?.attributes.lvl, 0) + 1}pPr`;
  const layers = [own];
  for (const list of lists)
    if (list?.children.length) layers.push(findChild(list, level), findChild(list, "defPPr"));
  return layers;
}

function runStyle(layers: Layers, styles: TextStyles): RunStyle {
  const attribute = (name: string) => firstAttribute(layers, name);
  const typeface = firstChild(layers, "latin")?.attributes.typeface ?? "+mn-lt";
  const themed = typeface.startsWith("+mj") ? styles.fonts.major : styles.fonts.minor;
  const share = numberOf(attribute("baseline"), 0) === 0 ? 1 : SCRIPT_SHARE;
  const tracking = numberOf(attribute("spc"), 0) / 100;
  return {
    size: (numberOf(attribute("sz"), DEFAULT_SIZE) / 100) * share,
    family: typeface.startsWith("+") ? themed : typeface,
    ...(isOn(attribute("b") ?? String(styles.bold)) && { bold: true }),
    ...(isOn(attribute("i")) && { italic: true }),
    ...(attribute("cap") === "all" && { caps: true }),
    ...(tracking !== 0 && { tracking }),
  };
}

function spacingOf(layers: Layers, local: string, usualLines: number): Spacing {
  const spacing = firstChild(layers, local);
  const points = findChild(spacing, "spcPts");
  if (points) return { lines: 0, points: numberOf(points.attributes.val, 0) / 100 };
  return { lines: toShare(findChild(spacing, "spcPct")?.attributes.val, usualLines), points: 0 };
}

const textOfAtom = ({ text, role }: AtomItem) => text ?? (role === "word" ? SIGN : "");

/** The styles of a paragraph's pieces. `mark` holds the run properties of one that is empty. */
export function styledTexts(
  { element, items, runs, segment }: DrawingParagraph,
  styleOf: (properties?: XmlElement) => RunStyle,
  mark: XmlElement | undefined,
) {
  const textsOf = (list: RunItem[]): StyledText[] =>
    list.flatMap((item) => {
      if (item.kind !== "text" && (item.kind !== "atom" || !textOfAtom(item))) return [];
      const column = item.kind === "atom" && item.piece && { segment: item.piece.segment };
      return {
        text: item.kind === "atom" ? textOfAtom(item) : item.text,
        style: styleOf(item.format?.properties),
        ...column,
      };
    });
  const before = textsOf(runs?.before ?? items);
  return {
    start: element.start,
    end: element.end,
    ...(segment && { segment }),
    ...(runs?.line && { line: runs.line }),
    style: runs ? styleOf(runs.format.properties) : (before[0]?.style ?? styleOf(mark)),
    tags: (runs?.tags ?? []).map((tag) => ({
      text: tag.kind === "atom" ? textOfAtom(tag) : "",
      style: styleOf(tag.format?.properties),
    })),
    before,
    after: textsOf(runs?.after ?? []),
  };
}

function tabsOf(layers: Layers): FrameParagraph["tabs"] {
  const list = firstChild(layers, "tabLst");
  const stops = (list ? childElements(list) : []).map(({ attributes: { pos, algn: kind = "l" } }) => ({
    position: toPoints(pos),
    align: ALIGNMENTS[kind] ?? 1,
    kind,
  }));
  const interval = toPoints(firstAttribute(layers, "defTabSz")) || TAB_INTERVAL;
  return { stops: stops.sort((a, b) => a.position - b.position), interval };
}

/** A paragraph with everything that decides how much room it takes. */
export function styleParagraph(paragraph: DrawingParagraph, styles: TextStyles): FrameParagraph {
  const { element } = paragraph;
  const layers = paragraphLayers(element, styles.lists);
  // PowerPoint ignores the `defRPr` of the paragraph itself.
  const defaults = layers
    .slice(1)
    .map((layer) => findChild(layer, "defRPr"))
    .filter(Boolean);
  const styleOf = (properties?: XmlElement) => runStyle([properties, ...defaults], styles);
  const length = (name: string) => toPoints(firstAttribute(layers, name));
  const rightToLeft = isOn(firstAttribute(layers, "rtl"));
  const hasTabs = paragraph.items.some((item) => item.kind === "atom" && item.text?.includes("\t"));
  const hasColumns = hasTabs && !/^(ctr|r)$/.test(firstAttribute(layers, "algn") ?? "");
  return {
    inheritedSize: numberOf(firstAttribute(defaults, "sz"), DEFAULT_SIZE) / 100,
    ...styledTexts(paragraph, styleOf, findChild(element, "endParaRPr")),
    margins: length("marL") + length("marR"),
    // The room of a hanging indent is taken by the bullet.
    firstIndent: Math.max(0, length("indent")),
    startMargin: length("marL"),
    align: ALIGNMENTS[firstAttribute(layers, "algn") ?? "l"] ?? Number(rightToLeft),
    ...(rightToLeft && { rightToLeft }),
    lineHeight: spacingOf(layers, "lnSpc", 1),
    above: spacingOf(layers, "spcBef", 0),
    below: spacingOf(layers, "spcAft", 0),
    ...(hasColumns && { tabs: tabsOf(layers) }),
  };
}
