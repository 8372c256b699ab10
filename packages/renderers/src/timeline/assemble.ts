import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import {
  type Content,
  IsoglotError,
  isOnDisk,
  type RenderContext,
  type Rendered,
  type TimelineLayout,
} from "@isoglot/model";
import { loadContent, placeOnDisk, scratchFileAt } from "@isoglot/platform/content";
import { fileInput, hasPicture, probeMedia, runFfmpeg } from "@isoglot/sound";
import { encoding, muxerOf, muxerOptions, soundTracks, videoTracks } from "./container.js";
import { planMix } from "./mix.js";
import type { Dub } from "./record-dub.js";
import { type Cue, printVtt } from "./subtitles.js";
import { lossWarnings, writeOggCover, writeWithTagsOf } from "./tags.js";

export interface Parts {
  source: Content;
  layout: TimelineLayout;
  dub: Dub;
  cues: readonly Cue[];
}

/** Encodes the dub into a file like the source. The user's file name never reaches ffmpeg. */
export async function assemble(
  { source, layout, dub, cues }: Parts,
  folder: string,
  { mime, target, settings, signal }: RenderContext,
): Promise<Rendered<Content>> {
  const file = await placeOnDisk(source, join(folder, "input"));
  const [input, output, extra] = [file.path, `${file.path}-${randomUUID()}`, join(folder, "extra")];
  const media = await probeMedia(input, signal);
  const heard = media.streams.find(({ index }) => index === layout.stream);
  if (!heard) throw new IsoglotError("file-changed", "The sound track that was transcribed is gone.");
  const muxer = muxerOf(media, mime);
  const mix = await planMix(layout.utterances, dub, heard, settings.audio.keep_original, folder);
  const inputs = [fileInput(input), ...mix.inputs];
  const cover = media.streams.find(({ disposition }) => disposition?.attached_pic);

  let tracks: string[];
  if (hasPicture(media)) {
    await writeFile(extra, printVtt(cues));
    tracks = videoTracks(media, muxer, inputs.length, target);
    inputs.push(fileInput(extra, "webvtt"));
  } else {
    tracks = soundTracks(media, muxer, heard, target);
    if (muxer === "ogg" && cover) {
      await writeOggCover(input, cover, extra, signal);
      tracks.push("-map_metadata:g", String(inputs.length));
      inputs.push(fileInput(extra, "ffmetadata"));
    }
  }
  const { options, warnings } = await encoding(heard, media, signal);
  const encoded = muxer === "mp3" ? join(folder, "frames") : output;
  const outputs = [...tracks, ...options, ...muxerOptions(media, muxer), `file:${encoded}`];
  await runFfmpeg([...inputs.flat(), "-filter_complex", mix.graph, ...outputs], { signal });

  if (muxer === "mp3") await writeWithTagsOf(file, encoded, output);
  else warnings.push(...lossWarnings(media, await probeMedia(output, signal)));
  const result = await scratchFileAt(output);
  return { bytes: isOnDisk(source) ? result : await loadContent(result), warnings };
}
