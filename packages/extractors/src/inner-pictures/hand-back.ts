// The pictures inside a document: inner documents with --pictures, and one warning without it.
import { posix } from "node:path";
import {
  advise,
  type ExtractContext,
  type Extraction,
  groupBy,
  type InnerSource,
  type Warning,
} from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import type { Zip } from "@isoglot/platform/zip";

/** One place where a document shows a picture. */
export interface PictureUse {
  /** In the zip. */
  path: string;
  place: string;
  /** As it is shown, in points. */
  size?: { width: number; height: number };
  /** Its name and description. */
  label?: string;
  /** It belongs to a header, a footer or a master page. */
  isFurniture?: boolean;
}

const READABLE = /\.(png|jpe?g|jfif|gif|bmp|tiff?|webp|avif|svg)$/i;
const DRAWING = /\.([ew]m[fz]|svm|pict?|pct|eps)$/i;
const LOGO = /(?<![a-z])logo(s|type)?(?![a-z])|ロゴ|徽标|логотип/i;
/** In points: no word can be read in a picture that is thinner, or that is smaller both ways. */
const THINNEST = 10;
const LARGEST_ICON = 40;
/** Where the size is not known: a file of fewer bytes is a bullet or a rule. */
const LEAST_BYTES = 600;
/** In square points, about 6 × 3 cm. */
const LARGEST_LOGO = 15_000;
const LISTED = 10;

export function isIcon({ width, height }: { width: number; height: number }): boolean {
  return Math.min(width, height) < THINNEST || Math.max(width, height) < LARGEST_ICON;
}

export function mayBeLogo({ size, isFurniture }: Pick<PictureUse, "size" | "isFurniture">): boolean {
  return Boolean(isFurniture) || (size !== undefined && size.width * size.height < LARGEST_LOGO);
}

/** "slides 2, 5", "body, paragraphs 3, 9; header". */
export function listPlaces(places: readonly string[]): string {
  const all = [...new Set(places)];
  const kinds = groupBy(
    all.slice(0, LISTED),
    (place) => /^(.*\b(?:slide|page|paragraph)) \d+$/.exec(place)?.[1] ?? place,
  );
  const listed = [...kinds].map(([kind, own]) =>
    own.length > 1 ? `${kind}s ${own.map((place) => place.slice(kind.length + 1)).join(", ")}` : own.join(""),
  );
  return listed.join("; ") + (all.length > LISTED ? ` and ${all.length - LISTED} more` : "");
}

/** What a file says of its pictures without `--pictures`. */
export const NOT_READ = advise(
  "Pictures are not read, so any words in them are not translated.",
  "--pictures translates them.",
  { kind: "set", setting: "pictures", value: true },
);

export function unreadable(kind: string, places: readonly string[]): Warning[] {
  if (places.length === 0) return [];
  const message = `${kind} cannot be read, so any words in them are not translated.`;
  return [{ code: "text-skipped", message, place: listPlaces(places) }];
}

function mayHoldWords(zip: Zip, { path, size, label = "" }: PictureUse): boolean {
  if (!zip.has(path) || LOGO.test(`${label} ${posix.basename(path)}`)) return false;
  if (size && isIcon(size)) return false;
  if (/\.svg$/i.test(path)) return /<(svg:)?text[\s>]/.test(zip.read(path).toString());
  return size !== undefined || zip.sizeOf(path) >= LEAST_BYTES;
}

/** One inner document for each different picture, however many parts and places repeat it. */
function innerPictures(zip: Zip, uses: PictureUse[]): InnerSource[] {
  const files = [...groupBy(uses, ({ path }) => path)].map(([path, own]) => ({
    path,
    own,
    bytes: zip.read(path),
  }));
  const counts = new Map<string, number>();
  return [...groupBy(files, ({ bytes }) => sha256(bytes)).values()].flatMap((copies) => {
    const own = copies.flatMap((copy) => copy.own);
    const [{ path, bytes } = { path: "", bytes: Buffer.alloc(0) }] = copies;
    const where = own[0]?.place ?? "";
    counts.set(where, (counts.get(where) ?? 0) + 1);
    const place = READABLE.test(where) ? where : `${where} › picture ${counts.get(where)}`;
    return { id: path, path, place, bytes, picture: { mayBeLogo: own.every(mayBeLogo) } };
  });
}

/** Adds the pictures of a zipped document to its extraction. */
export function withPictures<L>(
  extraction: Extraction<L>,
  zip: Zip,
  found: PictureUse[],
  { settings }: Pick<ExtractContext, "settings">,
): Extraction<L> {
  const uses = found.filter(
    (use) => (READABLE.test(use.path) || DRAWING.test(use.path)) && mayHoldWords(zip, use),
  );
  const placesOf = (pattern: RegExp) =>
    uses.filter(({ path, isFurniture }) => pattern.test(path) && !isFurniture).map(({ place }) => place);
  const warnings = [...extraction.warnings, ...unreadable("Drawings in EMF or WMF", placesOf(DRAWING))];
  if (settings.pictures)
    return {
      ...extraction,
      warnings,
      inner: innerPictures(
        zip,
        uses.filter(({ path }) => READABLE.test(path)),
      ),
    };
  const places = placesOf(READABLE);
  if (places.length > 0) warnings.push({ code: "text-skipped", ...NOT_READ, place: listPlaces(places) });
  return { ...extraction, warnings };
}
