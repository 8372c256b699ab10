import {
  describeLanguage,
  type Raster,
  type StageContext,
  type TextRegion,
  type Warning,
} from "@isoglot/model";
import { buildRegions } from "./build-regions.js";
import { languageOf, type Way } from "./choose-reading.js";
import { toGray } from "./gray.js";
import { measureLine } from "./measure-line.js";
import { adviceOnModel, BASE_MODEL, modelNameOf } from "./models.js";
import { readByVision } from "./read-by-vision.js";
import type { ReadLine } from "./read-line.js";
import { readLines } from "./read-lines.js";
import { inReadingOrder } from "./reading-order.js";

export interface PictureReading {
  /** Paragraphs, in reading order. */
  regions: TextRegion[];
  /** Absent where the picture does not show it clearly. */
  language?: string;
  warnings: Warning[];
}

const DOUBTFUL = 65;

function describeDoubts(
  regions: TextRegion[],
  unreadable: ReadLine[],
  { from, settings }: StageContext,
): Warning[] {
  const warnings = regions
    .filter(({ confidence }) => confidence < DOUBTFUL)
    .map(
      ({ text }): Warning => ({
        code: "low-confidence",
        message: `OCR is unsure of "${text.slice(0, 60)}".`,
      }),
    );
  if (unreadable.length === 0) return warnings;
  const lines = unreadable.length === 1 ? "1 line that looks" : `${unreadable.length} lines that look`;
  const offline = settings.offline ? ", and fetch its OCR data with `isoglot setup`" : "";
  const cure = from ? "Check the source language" : `Name the language with --from${offline}`;
  const message = `${lines} like text could not be read and stayed in the picture. ${cure}, or try --ocr vision.`;
  return [...warnings, { code: "text-skipped", message }];
}

function describeStandIn({ model }: Way, language: string | undefined): Warning[] {
  if (!language || model.name.replace("_vert", "") === modelNameOf(language) || /^(jpn|chi)/.test(model.name))
    return [];
  const message = `${describeLanguage(language).name} was read with another language's data (${model.name}), so some letters may be wrong. ${adviceOnModel(language)}`;
  return [{ code: "low-confidence", message }];
}

/** Reads a picture's text as paragraphs, with where they are and how they look. */
export async function readPicture(raster: Raster, context: StageContext): Promise<PictureReading> {
  const gray = toGray(raster);
  const found = await readLines(gray, context);
  if (!found) return { regions: [], warnings: [] };
  const { lines, unreadable, way } = found;
  const byVision = context.settings.ocr.engine === "vision";
  const measured = (byVision ? [...lines, ...unreadable] : lines).map((line) =>
    measureLine(line, raster, gray),
  );
  const built = buildRegions(measured, gray);
  const read = byVision ? await readByVision(raster, built, context) : built;
  const regions = inReadingOrder(read, describeLanguage(way.language).direction === "rtl");
  if (byVision) return { regions, language: context.from, warnings: [] };

  const text = regions.map((region) => region.text).join(" ");
  const byScript = way.model.name === BASE_MODEL ? undefined : way.language;
  const language = context.from ?? (text ? ((await languageOf(text, way.language)) ?? byScript) : undefined);
  const warnings = [...describeDoubts(regions, unreadable, context), ...describeStandIn(way, language)];
  return { regions, language, warnings };
}
