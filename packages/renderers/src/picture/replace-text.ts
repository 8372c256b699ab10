import {
  type Box,
  describeLanguage,
  type PictureRegion,
  type Raster,
  type RenderContext,
} from "@isoglot/model";
import {
  type Block,
  type FittedStack,
  Flows,
  fitAlone,
  fitPage,
  type PlacedBlock,
} from "@isoglot/page/fitting";
import type { FontSet } from "@isoglot/page/fonts";
import {
  BoxIndex,
  best,
  emptyCellsBeside,
  heightOf,
  intersection,
  turnBox,
  union,
  widthOf,
} from "@isoglot/page/geometry";
import { type Hyphenation, shapeParagraph } from "@isoglot/page/typesetting";
import { drawLines, paint, turned } from "./draw.js";
import { eraseRegions } from "./erase-regions.js";
import { findSpaces } from "./find-space.js";
import { linkColumns, looksAlike, type RegionFrame, toFrame } from "./region-frames.js";
import { rowsOf } from "./region-shape.js";

interface RegionBlock extends Block {
  frame: RegionFrame;
}

/** The translations, by segment id, and what it takes to set them. */
export interface Changes {
  translated: ReadonlyMap<string, string>;
  fonts: FontSet;
  hyphenation?: Hyphenation;
}

const WRITTEN_IN_COLUMNS = /^(Jpan|Hans|Hant|Kore)$/;

/** A block of upright columns as a block of level lines, for a script that is not written downward. */
function asLevel(region: PictureRegion): PictureRegion {
  const box = turnBox(region.box, 90);
  const [size, pitch] = [0.85 * region.size, 1.05 * region.size];
  const lines = Array.from({ length: Math.max(2, Math.floor(heightOf(box) / pitch)) }, (_, index) => ({
    ...box,
    top: box.top + index * pitch,
    bottom: box.top + index * pitch + size,
  }));
  return {
    ...region,
    angle: region.angle - 90,
    vertical: false,
    box,
    lines,
    size,
    pitch,
    baseline: box.top + 0.75 * size,
    align: "left",
  };
}

function forTarget(region: PictureRegion, target: string): PictureRegion {
  if (!region.vertical || WRITTEN_IN_COLUMNS.test(describeLanguage(target).script)) return region;
  // A narrow column is better read sideways, like the spine of a book, than a syllable to a line.
  const isBroad = heightOf(region.box) > Math.min(3.5 * region.size, 0.6 * widthOf(region.box));
  return isBroad ? asLevel(region) : { ...region, vertical: false };
}

/** What a text takes of its room, with the place of the old text. */
function claimOf({ block: { frame }, lines, baseline, above, below }: PlacedBlock): Box {
  const [top, bottom] = [baseline - above, baseline + below];
  return union([frame.box, ...lines.map(({ left, width }) => ({ left, right: left + width, top, bottom }))]);
}

/** Erases each translated region, in place, and fits its translation. There is a frame for every region. */
export function clearAndFit(
  raster: Raster,
  regions: readonly PictureRegion[],
  { translated, fonts, hyphenation }: Changes,
  { settings, target }: RenderContext,
): { frames: RegionFrame[]; stacks: FittedStack<RegionBlock>[] } {
  const isChanged = ({ segment = "" }: PictureRegion) => Boolean(translated.get(segment));
  eraseRegions(raster, regions.filter(isChanged));
  const rightToLeft = describeLanguage(target).direction === "rtl";
  const frames = regions.map((region) =>
    toFrame(isChanged(region) ? forTarget(region, target) : region, rightToLeft),
  );
  const compose = (frame: RegionFrame): RegionBlock | undefined => {
    const { region } = frame;
    const text = translated.get(frame.segment);
    if (!text) return undefined;
    const font = { family: settings.ocr.font_family ?? (region.serif ? "serif" : "sans"), bold: region.bold };
    const look = String(frames.findIndex((other) => looksAlike(other.region, region)));
    return { frame, shaped: shapeParagraph([{ text, font }], fonts), size: region.size, look };
  };
  const flows = new Flows(frames, compose, hyphenation?.hyphenator);

  // Each text takes what it needs of the free space, and leaves the rest to those that are read later.
  const taken = frames.map((owner) => ({ owner, boxes: rowsOf(owner.region) }));
  const lines = new BoxIndex(regions.flatMap((region) => region.lines));
  for (const frame of frames) {
    const block = flows.blockFor(frame);
    if (!block) continue;
    const { angle, region } = frame;
    const others = taken.flatMap(({ owner, boxes }) =>
      owner === frame ? [] : boxes.map((box) => turnBox(box, owner.angle - angle)),
    );
    if (!frame.running) others.push(...emptyCellsBeside(region.box, region.size, lines));
    const spaces = findSpaces(frame, region, { raster, angle, size: region.size, others });
    const trials = spaces.map((space) => fitAlone({ ...block, frame: space }));
    const chosen = best(trials, ({ setting }) => setting.scale) as PlacedBlock;
    Object.assign(frame, chosen.block.frame);
    if (!frame.running) frame.room = intersection(frame.room, claimOf(chosen));
    taken.push({ owner: frame, boxes: [frame.room] });
  }
  linkColumns(frames);
  return { frames, stacks: fitPage(frames, flows) };
}

export async function drawStacks(raster: Raster, stacks: readonly FittedStack<RegionBlock>[]): Promise<void> {
  for (const { block, lines, setting, baseline, pitch } of stacks.flatMap(({ placed }) => placed)) {
    const { region } = block.frame;
    const look = { ...region, size: block.size * setting.scale, baseline, pitch, colors: [region.color] };
    await paint(
      raster,
      drawLines(lines, look).map((line) => turned(line, region.angle)),
    );
  }
}
