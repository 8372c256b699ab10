import type { Format } from "./format.js";
import { rootOf } from "./locale.js";

const renderer = () => import("@isoglot/renderers/text");
const markdown = { extractor: () => import("@isoglot/extractors/markdown"), renderer };
const html = { extractor: () => import("@isoglot/extractors/html"), renderer };
const subtitles = { extractor: () => import("@isoglot/extractors/subtitles"), renderer };
const csv = { extractor: () => import("@isoglot/extractors/csv"), renderer };
const code = { extractor: () => import("@isoglot/extractors/code"), renderer };

export const PROSE_FORMATS: Format[] = [
  {
    mime: "text/markdown",
    name: "Markdown",
    extensions: [".md", ".markdown", ".mdown", ".mkd"],
    aliases: ["text/x-markdown"],
    ...markdown,
  },
  { mime: "text/mdx", name: "MDX", extensions: [".mdx"], ...markdown },
  { mime: "text/x-quarto-markdown", name: "Quarto", extensions: [".qmd"], ...markdown },
  { mime: "text/x-r-markdown", name: "R Markdown", extensions: [".rmd"], ...markdown },
  {
    mime: "text/html",
    name: "HTML",
    extensions: [".html", ".htm"],
    recognises: (head) => /^\s*<(?:!doctype html|html)\b/i.test(head),
    ...html,
  },
  {
    mime: "application/xhtml+xml",
    name: "XHTML",
    extensions: [".xhtml", ".xht"],
    refines: "application/xml",
    recognises: (head) => /^<\?xml[^>]*>\s*(?:<!DOCTYPE[^>]*>\s*)?<html\b/.test(head),
    ...html,
  },
  {
    mime: "application/xml",
    name: "XML",
    extensions: [".xml", ".rss", ".atom", ".dita", ".ditamap", ".dbk"],
    aliases: ["text/xml", "application/rss+xml", "application/atom+xml"],
    // Project files are XML too, but nobody means those when they translate a folder.
    recognises: (head) =>
      head.startsWith("<?xml") && !/<(?:svg|plist|Project|xsd?:schema|xsl:\w+)\b/.test(head),
    extractor: () => import("@isoglot/extractors/xml"),
    renderer,
  },
  {
    mime: "text/vnd.mermaid",
    name: "Mermaid",
    extensions: [".mmd", ".mermaid"],
    extractor: () => import("@isoglot/extractors/mermaid"),
    renderer,
  },
  {
    mime: "application/x-subrip",
    name: "SubRip",
    extensions: [".srt"],
    aliases: ["text/srt"],
    recognises: (head) => /^\s*\d+\s+\d+:\d\d:\d\d,\d+ --> /.test(head),
    ...subtitles,
  },
  {
    mime: "text/vtt",
    name: "WebVTT",
    extensions: [".vtt"],
    recognises: (head) => /^WEBVTT\s/.test(head),
    ...subtitles,
  },
  {
    mime: "text/x-ssa",
    name: "SubStation Alpha",
    extensions: [".ass", ".ssa"],
    aliases: ["text/x-ass"],
    recognises: (head) => /^\s*\[Script Info\]/i.test(head),
    extractor: () => import("@isoglot/extractors/substation"),
    renderer,
  },
  {
    mime: "application/ttml+xml",
    name: "TTML",
    extensions: [".ttml", ".dfxp", ".itt"],
    refines: "application/xml",
    recognises: (head) => rootOf(head) === "tt" && /\/(?:ns\/ttml|ttaf1)/.test(head),
    extractor: () => import("@isoglot/extractors/ttml"),
    renderer,
  },
  {
    mime: "image/svg+xml",
    name: "SVG",
    extensions: [".svg"],
    refines: "application/xml",
    recognises: (head) => rootOf(head) === "svg",
    measured: true,
    extractor: () => import("@isoglot/extractors/svg"),
    renderer: () => import("@isoglot/renderers/svg"),
  },
  { mime: "text/csv", name: "CSV", extensions: [".csv"], ...csv },
  { mime: "text/tab-separated-values", name: "TSV", extensions: [".tsv"], ...csv },
  {
    mime: "text/javascript",
    name: "JavaScript",
    extensions: [".js", ".mjs", ".cjs"],
    aliases: ["application/javascript"],
    ...code,
  },
  { mime: "text/jsx", name: "JSX", extensions: [".jsx"], ...code },
  {
    mime: "text/typescript",
    name: "TypeScript",
    extensions: [".ts", ".mts", ".cts"],
    aliases: ["application/typescript"],
    ...code,
  },
  { mime: "text/tsx", name: "TSX", extensions: [".tsx"], ...code },
];
