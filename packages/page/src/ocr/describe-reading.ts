import {
  advise,
  type Box,
  describeLanguage,
  type StageContext,
  type TextRegion,
  type Warning,
} from "@isoglot/model";
import { centreX, centreY } from "../geometry/box.js";
import { adviceOnModel, modelNameOf } from "./models.js";
import type { ReadLine } from "./read-line.js";
import type { Way } from "./try-way.js";

/** A line that reads worse than this is translated, and reported. */
const DOUBTFUL = 65;
const LONGEST_QUOTE = 60;
const NINTHS = [
  ["at the top left", "at the top", "at the top right"],
  ["on the left", "in the middle", "on the right"],
  ["at the bottom left", "at the bottom", "at the bottom right"],
];
const MOST_PLACES = 4;

const quoted = (text: string) => `"${text.slice(0, LONGEST_QUOTE)}"`;
const hasWord = ({ text }: { text: string }) => /\p{L}[\p{L}\p{M}]|\p{Lo}/u.test(text);

/** What keeps its pixels although it has words, and the doubtful lines among the rest. */
export function describeUnsure(
  regions: readonly TextRegion[],
  lines: readonly ReadLine[],
  isListed: boolean,
) {
  const kept = regions.filter((region) => region.kept && !(isListed && region.kept === "doubtful"));
  const ofKept = kept.filter(hasWord).flatMap(({ text, kept: reason }): Warning[] => {
    if (reason === "formula") return [];
    if (reason === "logo")
      return [{ code: "text-kept", message: `${quoted(text)} looks like a logo, and was left as it is.` }];
    const cause = `OCR is unsure of ${quoted(text)}, so it was left as it is.`;
    return [
      {
        code: "text-skipped",
        ...advise(cause, "Try --ocr vision.", { kind: "set", setting: "ocr.engine", value: "vision" }),
      },
    ];
  });
  const doubtful = lines.filter(
    (line) =>
      line.confidence < DOUBTFUL &&
      hasWord(line) &&
      !kept.some(({ text }) => text.includes(line.text.slice(0, -1))),
  );
  return [
    ...ofKept,
    ...doubtful.map(
      ({ text }): Warning => ({ code: "low-confidence", message: `OCR is unsure of ${quoted(text)}.` }),
    ),
  ];
}

/** `boxes` are in the picture's own pixels. */
export function describeUnread(
  boxes: readonly Box[],
  { width, height }: { width: number; height: number },
  { from, settings }: StageContext,
): Warning[] {
  if (boxes.length === 0) return [];
  const third = (position: number, length: number) =>
    Math.min(2, Math.max(0, Math.floor((3 * position) / length)));
  const ninths = new Set(
    boxes.map((box) => NINTHS[third(centreY(box), height)]?.[third(centreX(box), width)]),
  );
  const places = NINTHS.flat().filter((ninth) => ninths.has(ninth));
  const where = places.length > MOST_PLACES ? "in many places" : places.join(", ");
  const lines = boxes.length === 1 ? "1 line that looks" : `${boxes.length} lines that look`;
  const offline = settings.offline ? ", and fetch its OCR data with `isoglot setup`" : "";
  const cure = from ? "Check the source language" : `Name the language with --from${offline}`;
  const advice = advise(
    `${lines} like text could not be read and stayed in the picture: ${where}.`,
    `${cure}, or try --ocr vision.`,
    { kind: "set", setting: "from" },
    { kind: "set", setting: "ocr.engine", value: "vision" },
  );
  return [{ code: "text-skipped", ...advice }];
}

export function describeStandIn({ model }: Way, language: string | undefined): Warning[] {
  if (!language || model.network || /^(jpn|chi)/.test(model.name) || model.name === modelNameOf(language))
    return [];
  const message = `${describeLanguage(language).name} was read with another language's data (${model.name}), so some letters may be wrong. ${adviceOnModel(language)}`;
  return [{ code: "low-confidence", message }];
}
