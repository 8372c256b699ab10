export interface Progress {
  stage: "download" | "extract" | "translate" | "render";
  done: number;
  total: number;
  /** What is being counted or fetched: "pages", "font-jp". */
  detail?: string;
}

/** What every long-running function takes. */
export interface Hooks {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}
