import { availableParallelism } from "node:os";
import type { Settings } from "@isoglot/model";

/** Whisper is bound by memory bandwidth, and gains nothing from more. */
const MOST_THREADS = 8;

export function audioThreads({ audio }: Settings): number {
  return audio.threads ?? Math.min(availableParallelism(), MOST_THREADS);
}
