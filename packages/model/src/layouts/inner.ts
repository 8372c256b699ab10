/** A file whose words are all in its inner documents. */
export interface ContainerLayout {
  kind: "container";
}

/** A file inside a file, as an extractor hands it back. */
export interface InnerSource {
  /** Unique in the outer file, and the same each time. It is empty where this is the outer file in another form. */
  id: string;
  /** The file's name with any folders, which helps to tell its format and its language. */
  path: string;
  /** Where a person would look for it: "notes.zip › a.docx". */
  place?: string;
  bytes: Uint8Array;
  /** It is a piece of the outer file's own text, as a mail's body is, and so in the same language. */
  isPart?: boolean;
  /** It is shown on a page of the outer file, so its words are replaced where they stand. */
  picture?: {
    /** It is small, or belongs to a header or a master page. With few words it is then kept. */
    mayBeLogo: boolean;
  };
}

/** What an extractor knows of the files that it may hand back. */
export interface Nesting {
  /** The MIME type of the file that this one lies in. */
  within?: string;
  /** The bytes that all inner documents of the outermost file may still take. */
  room: number;
  /** Whether a file of this name is one to translate. */
  accepts(path: string): boolean;
}

export const joinPlaces = (...places: (string | undefined)[]): string | undefined =>
  places.filter(Boolean).join(" › ") || undefined;
