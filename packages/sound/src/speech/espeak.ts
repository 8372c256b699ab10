import { findProgram, runProgram } from "@isoglot/platform/programs";
import type { Speaker, Voice } from "./voice.js";

export interface EspeakVoice extends Voice {
  file: string;
}

/** None where espeak-ng is not installed. */
export async function listEspeakVoices(signal?: AbortSignal): Promise<EspeakVoice[]> {
  if (!findProgram("espeak-ng")) return [];
  const { stdout } = await runProgram("espeak-ng", ["--voices"], { signal });
  // Rank, language, gender, title, file, then further languages as "(en 3)".
  const rows = stdout.toString().matchAll(/^ *(\d+) +(\S+) +\S+ +\S+ +(\S+)(.*)$/gm);
  return [...rows].map(([, rank, name = "", file = "", more = ""]) => {
    const further = [...more.matchAll(/\((\S+) (\d+)\)/g)].map(([, tag = "", rank]) => ({
      tag,
      rank: Number(rank),
    }));
    return { name, file, languages: [{ tag: name.toLowerCase(), rank: Number(rank) }, ...further] };
  });
}

/** To espeak-ng and to `say`, `[[` opens phonemes or a command. */
export function asPlainSpeech(text: string): string {
  return text.replace(/\[(?=\[)/g, "[ ");
}

async function runEspeak(voice: string, args: string[], text: string, signal?: AbortSignal): Promise<Buffer> {
  const utf8 = ["-b", "1"];
  const options = { input: asPlainSpeech(text), signal };
  return (await runProgram("espeak-ng", ["-v", voice, ...utf8, "--stdin", ...args], options)).stdout;
}

export function espeakSpeaker({ file }: EspeakVoice, signal?: AbortSignal): Speaker {
  return { speak: (text) => runEspeak(file, ["--stdout"], text, signal) };
}

/** A text's pronunciation in the International Phonetic Alphabet, without its punctuation. */
export async function pronounce(voice: string, text: string, signal?: AbortSignal): Promise<string> {
  const phonemes = (await runEspeak(voice, ["-q", "--ipa"], text, signal)).toString();
  // "(en)" marks a switch of language.
  return phonemes
    .replace(/\([a-z-]+\)/g, "")
    .replace(/\s+/g, " ")
    .trim();
}
