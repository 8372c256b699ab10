import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { withScratchFolder } from "@isoglot/platform/files";
import { runProgram } from "@isoglot/platform/programs";
import { asPlainSpeech } from "./espeak.js";
import type { Speaker, Voice } from "./voice.js";

/** The list is alphabetical, and so starts with voices that are jokes or caricatures. */
const NOVELTY =
  /^(Albert|Bad News|Bahh|Bells|Boing|Bubbles|Cellos|Eddy|Flo|Fred|Good News|Grandma|Grandpa|Jester|Junior|Kathy|Organ|Ralph|Reed|Rocko|Sandy|Shelley|Superstar|Trinoids|Whisper|Wobble|Zarvox)\b/;

function rankOf(name: string): number {
  if (NOVELTY.test(name)) return 2;
  return /Premium|Enhanced/.test(name) ? 0 : 1;
}

/** None but on macOS. */
export async function listSayVoices(signal?: AbortSignal): Promise<Voice[]> {
  if (process.platform !== "darwin") return [];
  const { stdout } = await runProgram("say", ["-v", "?"], { signal });
  const rows = stdout.toString().matchAll(/^(.+?) +([a-z]{2,3}[_-]\w+) +#/gm);
  return [...rows].map(([, name = "", locale = ""]) => ({
    name,
    languages: [{ tag: locale.toLowerCase().replaceAll("_", "-"), rank: rankOf(name) }],
  }));
}

export function saySpeaker({ name }: Voice, signal?: AbortSignal): Speaker {
  const speak = (text: string) =>
    withScratchFolder(async (folder) => {
      const output = join(folder, "speech.wav");
      const args = ["-v", name, "-o", output, "--file-format=WAVE", "--data-format=LEI16@22050", "-f", "-"];
      await runProgram("say", args, { input: asPlainSpeech(text), signal });
      return readFile(output);
    });
  return { speak };
}
