import type { Translations, Warning } from "@isoglot/model";

/** Where a job's files lie in the storage. All are below the job's id. */
export const STORED = {
  attachments: (id: string) => `${id}/attachments.json`,
  source: (id: string, file: number) => `${id}/${file}/source`,
  /** A `StoredDocument`. It is written after the layout, so that one is there when it is. */
  document: (id: string, file: number) => `${id}/${file}/document.json`,
  /** Kept apart, since it can be large and only workers read it. */
  layout: (id: string, file: number) => `${id}/${file}/layout.json`,
  /** The bytes of an inner document, by the name that the layout gives them. */
  inner: (id: string, file: number, name: string) => `${id}/${file}/inner/${name}`,
  translations: (id: string, file: number, to: string) => `${id}/${file}/${to}/translations.json`,
  rendering: (id: string, file: number, to: string, rendering: string) => `${id}/${file}/${to}/${rendering}`,
  /** The PDF that shows a stored file in a browser. */
  preview: (key: string) => `${key}.pdf`,
  /** What a retry brought: attachments, or a file that is to replace an upload. */
  amendment: (id: string, name: string) => `${id}/amendments/${name}`,
  /** The paths of the files in one task's share of a folder. */
  share: (id: string, attempt: number, share: number) => `${id}/shares/${attempt}-${share}.json`,
};

/** The translated file within a rendering, or the sidecar at this place in the output's list. */
export const renderedFile = (rendering: string, sidecar?: number) => `${rendering}/${sidecar ?? "result"}`;

export interface StoredTranslations {
  version: 1;
  translations: Translations;
  /** From extraction and translation. Both lists are empty until the file has been rendered. */
  warnings: Warning[];
  renderWarnings: Warning[];
}

/** What a request brings that must not lie in Redis. */
export interface Attachments {
  /** By dotted key. */
  secrets?: Record<string, unknown>;
  glossary?: { name: string; base64: string };
}
