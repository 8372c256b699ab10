/** Work that an extractor or renderer may hand to a remote engine, without knowing which one does it. */
export interface RemoteServices {
  /** Reads the text of each PNG crop with a vision model. A dry run gives nothing. */
  readCrops(crops: Uint8Array[], language: string | undefined): Promise<string[] | undefined>;
  /** Whether the second line of each pair goes on from the first. Only an LLM answers, and not in a dry run. */
  settleJoins(pairs: { before: string; after: string }[]): Promise<boolean[] | undefined>;
  /** Transcribes one sound file. Times are in seconds. */
  transcribe(
    sound: { bytes: Uint8Array; name: string },
    options: { language?: string; prompt?: string },
  ): Promise<{ language?: string; spans: { start: number; end: number; text: string }[] }>;
  /** Whether a speech endpoint is set up. */
  canSpeak(): Promise<boolean>;
  /** Speaks a text, as a WAV file. */
  speak(text: string, options: { language: string; voice?: string }): Promise<Uint8Array>;
  /** The glossary's source terms, to prime a recogniser. */
  glossaryTerms(): Promise<string[]>;
}
