import type { Format } from "./format.js";

/** Text files whose words lie in inner documents. */
export const EMBEDDING_FORMATS: Format[] = [
  {
    mime: "application/x-ipynb+json",
    name: "Jupyter notebook",
    extensions: [".ipynb"],
    refines: "application/json",
    recognises: (head) =>
      /^\s*\{/.test(head) && /"cells"\s*:\s*\[/.test(head) && /"cell_type"\s*:/.test(head),
    extractor: () => import("@isoglot/extractors/notebook"),
    renderer: () => import("@isoglot/renderers/notebook"),
  },
  {
    mime: "message/rfc822",
    name: "Mail",
    extensions: [".eml"],
    recognises: (head) =>
      /^(?:[\w-]+:.*\r?\n(?:[ \t].*\r?\n)*)*(?:MIME-Version: *1\.0|Message-ID: *<)/i.test(head),
    extractor: () => import("@isoglot/extractors/mail"),
    renderer: () => import("@isoglot/renderers/mail"),
  },
];
