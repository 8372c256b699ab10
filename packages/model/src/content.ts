/** A file too large to hold. It lies in a scratch folder of its owner's, where what is made from it may be put too. */
export interface ScratchFile {
  path: string;
  length: number;
}

/** A file's bytes, in memory or on disk. */
export type Content = Uint8Array | ScratchFile;

export const isOnDisk = (content: Content): content is ScratchFile => "path" in content;
