import type { ExtractContext, Perspective, Raster, TextRegion, Warning } from "@isoglot/model";
import { describeDoubts, settleDoubts } from "../blocks/index.js";
import { turnBox } from "../geometry/box.js";
import { boundsOf, cornersOf, project, regionInPhoto } from "../geometry/perspective.js";
import { straighten } from "../pictures/straighten.js";
import { buildRegions } from "./build-regions.js";
import { chooseEngine } from "./choose-engine.js";
import { languageOf } from "./choose-reading.js";
import { describeStandIn, describeUnread, describeUnsure } from "./describe-reading.js";
import { findLines } from "./find-lines.js";
import { withMarkers } from "./find-markers.js";
import { straightenLine } from "./find-perspective.js";
import { asDetections, type FrontView, findFrontView, findSlantedSheet } from "./front-view.js";
import { toScene } from "./gray.js";
import { isLogo, withKept } from "./keep-pixels.js";
import { measureLine } from "./measure-line.js";
import { detectLines } from "./neural/detect.js";
import type { Network } from "./neural/network.js";
import { readByVision } from "./read-by-vision.js";
import type { ReadLine } from "./read-line.js";
import { readLines, type Sight } from "./read-lines.js";
import { inTrueProportion } from "./true-proportion.js";
import type { Way } from "./try-way.js";

export interface PictureReading {
  /** Paragraphs, in reading order. */
  regions: TextRegion[];
  /** Where there is one, the regions lie on the straightened page. */
  perspective?: Perspective;
  /** Absent where the picture does not show it clearly. */
  language?: string;
  warnings: Warning[];
}

export interface ReadingOptions {
  /** The caller can write in perspective. Otherwise each region comes as it lies in the picture, only turned. */
  inPerspective?: boolean;
  /** The picture is part of a document, where one that holds only a name is a logo. */
  mayBeLogo?: boolean;
  /** Translations are listed beside the picture, and cover nothing. */
  isListed?: boolean;
  /** How many pages its file has. */
  pageCount?: number;
}

/** The picture from the front, and the lines that the detector sees in it. */
async function look(raster: Raster, network: Network | undefined): Promise<Sight & Partial<FrontView>> {
  const scene = toScene(raster);
  const sheet = findSlantedSheet(scene);
  const byShape = network ? undefined : findLines(scene.gray);
  const detections = network
    ? await detectLines(scene.colour, network, sheet)
    : asDetections(byShape?.lines ?? []);
  const view = findFrontView(scene, detections, sheet);
  if (!view) return { scene, byShape, seen: network && { network, detections } };
  const straight = detections.map((line) => straightenLine(line, view.perspective));
  return {
    ...view,
    scene: toScene(straighten(scene.colour, view.perspective, true)),
    seen: network && { network, detections: straight },
  };
}

async function findLanguage(regions: readonly TextRegion[], way: Way): Promise<string | undefined> {
  const text = regions.map((region) => region.text).join(" ");
  if (!text) return undefined;
  return (await languageOf(text, way)) ?? (way.language === "en" ? undefined : way.language);
}

/** Reads a picture's text as paragraphs, with where they are and how they look. */
export async function readPicture(
  raster: Raster,
  context: ExtractContext,
  { inPerspective, mayBeLogo, isListed = false, pageCount = 1 }: ReadingOptions = {},
): Promise<PictureReading> {
  const { network, warnings } = await chooseEngine(context);
  const sight = await look(raster, network);
  const { scene, perspective, paper } = sight;
  const found = await readLines(sight, context, pageCount);
  if (!found) return { regions: [], warnings };
  const { lines, unreadable, way, walls } = found;
  const byVision = context.settings.ocr.engine === "vision";
  const measured = (byVision ? [...lines, ...unreadable] : lines).map((line) =>
    measureLine(line, scene.colour, scene.gray, perspective !== undefined),
  );
  const marked = withMarkers(measured, scene.gray);
  const picture = paper ?? { left: 0, top: 0, right: scene.gray.width, bottom: scene.gray.height };
  const asSeen = { lines: marked, surface: { walls, picture, isPaper: paper !== undefined }, perspective };
  // A vision model's crops are cut from the page as it was first straightened.
  const sheet = byVision ? asSeen : await inTrueProportion(asSeen);
  let built = buildRegions(sheet.lines, sheet.surface);
  const answers = context.targets.length > 0 ? await settleDoubts(built.doubts, context.services) : undefined;
  if (answers) built = buildRegions(sheet.lines, { ...sheet.surface, answers });
  const read = byVision ? await readByVision(scene.colour, built.regions, context) : built.regions;
  const regions = withKept(read, Boolean(mayBeLogo) && isLogo(read, scene.colour));
  const language = context.from ?? (byVision ? undefined : await findLanguage(regions, way));

  warnings.push(...describeUnsure(regions, byVision ? [] : lines, isListed), ...describeDoubts(built.doubts));
  if (!byVision) {
    const inPicture = ({ shape }: ReadLine) => {
      const box = turnBox(shape, shape.angle);
      return perspective ? boundsOf(cornersOf(box).map((at) => project(perspective.matrix, ...at))) : box;
    };
    warnings.push(
      ...describeUnread(unreadable.map(inPicture), raster, context),
      ...describeStandIn(way, language),
    );
  }
  const view = sheet.perspective;
  if (!view || inPerspective) return { regions, perspective: view, language, warnings };
  return { regions: regions.map((region) => regionInPhoto(region, view)), language, warnings };
}
