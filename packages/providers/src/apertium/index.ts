import { existsSync, readdirSync, realpathSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { describeLanguage, IsoglotError, parseLanguageCode } from "@isoglot/model";
import { withScratchFolder } from "@isoglot/platform/files";
import { findProgram, runProgram } from "@isoglot/platform/programs";
import type { TextEngine } from "../engine.js";
import { decode, encode } from "./stream-format.js";

/** One direction of an installed pair: `eng-spa`, `spa-eng_US`. */
interface Mode {
  name: string;
  from: string;
  to: string;
  variant?: string;
}

/** The folder that `apertium -l` lists, read directly to save starting a shell. */
function modeNames(): string[] {
  const program = findProgram("apertium");
  if (!program) return [];
  const prefixes = [program, realpathSync(program)].map((path) => join(dirname(path), "../share/apertium"));
  const folders = process.env.APERTIUM_DATADIR ? [process.env.APERTIUM_DATADIR] : prefixes;
  const modes = folders.map((folder) => join(folder, "modes")).find((folder) => existsSync(folder));
  return modes ? readdirSync(modes).sort() : [];
}

function installedModes(): Mode[] {
  return modeNames().flatMap((file) => {
    const [, name, source = "", target = "", variant] =
      /^(([a-z]{2,3})-([a-z]{2,3})(?:_(\w+))?)\.mode$/.exec(file) ?? [];
    const [from, to] = [parseLanguageCode(source), parseLanguageCode(target)];
    return name && from && to ? [{ name, from, to, variant }] : [];
  });
}

function modesInto(modes: Mode[], target: string): Mode[] {
  const { base, region } = describeLanguage(target);
  const rank = ({ variant }: Mode) => (variant === region ? 0 : variant ? 2 : 1);
  return modes.filter(({ to }) => to === base).sort((a, b) => rank(a) - rank(b));
}

/** Apertium opens /dev/stdin by name, which fails on the socket that Node gives a child; hence the file. */
function runMode(mode: Mode, streams: string[], signal: AbortSignal): Promise<string[]> {
  return withScratchFolder(async (folder) => {
    const input = join(folder, "input");
    // With -z, a NUL flushes every stage, so that no segment colours the next.
    await writeFile(input, streams.map((stream) => `${stream}\0`).join(""));
    const { stdout } = await runProgram("apertium", ["-z", "-u", "-f", "none", mode.name, input], { signal });
    return stdout
      .toString()
      .split("\0")
      .filter((output) => output.trim());
  });
}

export function isInstalled(): boolean {
  return installedModes().length > 0;
}

export async function listModels(): Promise<string[]> {
  return installedModes().map(({ name }) => name);
}

export function open(): TextEngine {
  const modes = installedModes();
  if (modes.length === 0) {
    throw new IsoglotError(
      "no-provider",
      "Apertium is not installed, or has no language pair. On Debian or Ubuntu: apt install apertium-eng-spa",
    );
  }
  return {
    kind: "text",
    provider: "apertium",
    identity: "apertium",
    account: "apertium",
    // Each call starts a dozen programs, so batches are large and few run at once.
    limits: { batchSize: 2000, batchTokens: 20_000, concurrency: 2, timeoutSeconds: 600 },
    deterministic: true,
    pairHint: "install an Apertium pair for it (apt search apertium)",
    sourcesFor: async (to) => [...new Set(modesInto(modes, to).map(({ from }) => from))],
    async translate({ texts, from, to, signal }) {
      const source = from && describeLanguage(from).base;
      const mode = modesInto(modes, to).find((candidate) => candidate.from === source);
      if (!mode) throw new IsoglotError("unsupported-language", `Apertium has no pair for ${from} to ${to}.`);
      const encoded = texts.map(encode);
      const outputs = await runMode(
        mode,
        encoded.map(({ stream }) => stream),
        signal,
      );
      if (outputs.length !== encoded.length) return { answers: [] };
      return { answers: encoded.map((text, index) => decode(text, outputs[index] ?? "")) };
    },
  };
}
