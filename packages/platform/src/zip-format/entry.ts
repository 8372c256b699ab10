/** Sections are those of PKWARE's APPNOTE 6.3. */
export const SIGNATURES = {
  localHeader: 0x04034b50,
  directoryEntry: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
};

export const SIZES = { localHeader: 30, directoryEntry: 46, end: 22, end64: 56, locator64: 20 };

export const METHODS = { stored: 0, deflated: 8 };

/** A file or folder in a zip, still packed. */
export interface ZipEntry {
  name: string;
  /** As the zip spells it, which need not be UTF-8. */
  rawName: Buffer;
  comment: Buffer;
  /** The MS-DOS time and date, as one number. */
  modified: number;
  /** The system that made it, which says what the attributes mean: on Unix, they hold the mode. */
  system?: number;
  attributes?: number;
  method: number;
  crc: number;
  /** Unpacked, by the zip's own word. */
  size: number;
  packed: Uint8Array;
}

export const isFolder = ({ name }: ZipEntry) => name.endsWith("/");
