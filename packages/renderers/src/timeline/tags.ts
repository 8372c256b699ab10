import { createReadStream } from "node:fs";
import { writeFile } from "node:fs/promises";
import type { ScratchFile, Warning } from "@isoglot/model";
import { readRange } from "@isoglot/platform/content";
import { fileInput, type Media, type MediaStream, runFfmpeg } from "@isoglot/sound";

const ID3V2_HEADER = 10;
const ID3V2_FOOTER_FLAG = 0x10;
const ID3V1_SIZE = 128;
const APE_FOOTER = 32;

/** An MP3's tags lie before and after its frames, so they keep their bytes: ffmpeg would rename or drop many. */
async function tagsOf(source: ScratchFile): Promise<[before: Buffer, after: Buffer]> {
  const blockAt = async (at: number, mark: string, size: number) => {
    const block = at >= 0 ? await readRange(source, at, at + size) : undefined;
    return block?.length === size && block.toString("latin1", 0, mark.length) === mark ? block : undefined;
  };
  let head = 0;
  for (;;) {
    const header = await blockAt(head, "ID3", ID3V2_HEADER);
    if (!header) break;
    // ID3v2 §3.1: the size has seven bits to a byte.
    const size = header.subarray(6).reduce((sum, byte) => (sum << 7) | (byte & 0x7f), 0);
    head += size + ID3V2_HEADER * (header.readUInt8(5) & ID3V2_FOOTER_FLAG ? 2 : 1);
  }
  let tail = source.length;
  if (await blockAt(tail - ID3V1_SIZE, "TAG", ID3V1_SIZE)) tail -= ID3V1_SIZE;
  const footer = await blockAt(tail - APE_FOOTER, "APETAGEX", APE_FOOTER);
  const start = footer ? tail - footer.readUInt32LE(12) : 0;
  if (start > head)
    tail = (await blockAt(start - APE_FOOTER, "APETAGEX", APE_FOOTER)) ? start - APE_FOOTER : start;
  return [await readRange(source, 0, head), await readRange(source, tail, source.length)];
}

/** Writes bare MP3 frames between the source's tags. */
export async function writeWithTagsOf(source: ScratchFile, framesPath: string, path: string): Promise<void> {
  const [before, after] = await tagsOf(source);
  await writeFile(path, before);
  await writeFile(path, createReadStream(framesPath), { flag: "a" });
  await writeFile(path, after, { flag: "a" });
}

const FRONT_COVER = 3;

/** The picture block of RFC 9639 §8.8, which Ogg carries in a comment. */
function pictureBlock(picture: Buffer, { codec_name, width = 0, height = 0 }: MediaStream): Buffer {
  const mime = Buffer.from(`image/${codec_name === "mjpeg" ? "jpeg" : codec_name}`);
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();
  return Buffer.concat([
    words(FRONT_COVER, mime.length),
    mime,
    words(0, width, height, 24, 0, picture.length),
    picture,
  ]);
}

/** ffmpeg reads an Ogg file's cover but cannot write one, so it goes in as the comment that it was. */
export async function writeOggCover(
  input: string,
  cover: MediaStream,
  path: string,
  signal?: AbortSignal,
): Promise<void> {
  const args = [...fileInput(input), "-map", `0:${cover.index}`, "-c", "copy", "-f", "image2pipe", "pipe:1"];
  const { stdout } = await runFfmpeg(args, { signal });
  const value = pictureBlock(stdout, cover).toString("base64").replaceAll("=", "\\=");
  await writeFile(path, `;FFMETADATA1\nMETADATA_BLOCK_PICTURE=${value}\n`);
}

/** These describe the encoding, and not the recording. */
const TECHNICAL_TAG =
  /^(encoder|major_brand|minor_version|compatible_brands|handler_name|vendor_id|itunsmpb|duration)$/;

function tagNames({ format, streams }: Media): string[] {
  const tags = [format, ...streams.filter(({ codec_type }) => codec_type === "audio")].map(
    (part) => part.tags ?? {},
  );
  return tags.flatMap((named) => Object.keys(named)).map((name) => name.toLowerCase());
}

/** Names what the source had and the output lacks. */
export function lossWarnings(source: Media, output: Media): Warning[] {
  const written = tagNames(output);
  const tags = [...new Set(tagNames(source))].filter(
    (name) => !TECHNICAL_TAG.test(name) && !written.includes(name),
  );
  const others = ({ streams }: Media) => streams.filter(({ codec_type }) => codec_type === "data").length;
  const covers = ({ streams }: Media) =>
    streams.filter(({ disposition }) => disposition?.attached_pic).length;
  const lost = [
    ...tags.map((name) => `the tag "${name}"`),
    ...(others(output) < others(source) ? ["a data track"] : []),
    ...(covers(output) < covers(source) ? ["a cover picture"] : []),
  ];
  return lost.length > 0
    ? [{ code: "formatting-lost", message: `ffmpeg cannot write back ${lost.join(", ")}.` }]
    : [];
}
