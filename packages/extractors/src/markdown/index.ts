import { adviceOf, type ExtractContext, toIsoglotError, type Warning } from "@isoglot/model";
import { textExtractor } from "../text/text-extractor.js";
import { anchorRules, siteOfText } from "./anchors.js";
import { readBlocks } from "./blocks.js";
import { KEPT, KEPT_IN_MDX_ONE, maskInlineCode } from "./dialects.js";
import { addFrontMatter, readFrontMatter } from "./front-matter.js";
import { checkJsxBalance } from "./jsx-tags.js";
import { blank, maskExtensions } from "./mask-extensions.js";
import { maskMarkers } from "./mask-markers.js";
import { hasModuleLines, maskRegions } from "./mask-regions.js";
import { maskMdxOne } from "./mdx-one.js";
import { parseMarkdown, parseMdx, type Token } from "./parse-markdown.js";

const MDX = "text/mdx";
const PANDOC = ["text/x-quarto-markdown", "text/x-r-markdown"];

interface Body {
  tokens: Iterable<Token>;
  /** Braces and angle brackets always start code. */
  mdx: boolean;
  kept: RegExp;
  warning?: Warning;
}

const maskBody = (source: string, start: number, mdx: boolean, isPandoc = false) =>
  blank(source.slice(0, start)) +
  maskMarkers(maskExtensions(maskRegions(source.slice(start), mdx), mdx), isPandoc);

async function parseMdxBody(source: string, start: number): Promise<Body> {
  const masked = maskBody(source, start, true);
  try {
    const tokens = await parseMdx(masked);
    checkJsxBalance(source, tokens);
    return { tokens, mdx: true, kept: KEPT };
  } catch (fault) {
    // A text that MDX 1 refuses too is reported by the rules of today.
    const tokens = await parseMdx(maskMdxOne(masked)).catch(() => Promise.reject(fault));
    checkJsxBalance(source, tokens, { componentsOnly: true });
    const advice = adviceOf(toIsoglotError(fault), "It was read as MDX 1, since later versions refuse it. ");
    return { tokens, mdx: false, kept: KEPT_IN_MDX_ONE, warning: { code: "format-mismatch", ...advice } };
  }
}

async function parseBody(source: string, start: number, { mime, site }: ExtractContext): Promise<Body> {
  if (mime === MDX) return parseMdxBody(source, start);
  // Docusaurus reads .md files as MDX too.
  const hasJsx =
    (site ?? siteOfText(source)) === "docusaurus" && (hasModuleLines(source) || source.includes("={"));
  const body = hasJsx ? await parseMdxBody(source, start).catch(() => undefined) : undefined;
  if (body) return { ...body, warning: undefined };
  const masked = maskBody(source, start, false, PANDOC.includes(mime));
  return { tokens: parseMarkdown(maskInlineCode(masked)), mdx: false, kept: KEPT };
}

export const extractor = textExtractor({
  async read(scope, context) {
    const { mime, from, settings } = context;
    const frontMatter = await readFrontMatter(scope.text);
    if (frontMatter) addFrontMatter(scope, frontMatter, settings.front_matter_keys);
    const { tokens, mdx, kept, warning } = await parseBody(scope.text, frontMatter?.end ?? 0, context);
    if (warning) scope.collection.warnings.push(warning);
    const site = PANDOC.includes(mime) ? "pandoc" : (context.site ?? siteOfText(scope.text));
    const anchors = anchorRules(site, settings.heading_anchors);
    readBlocks(tokens, { scope, mdx, keptSyntax: kept, from, comments: settings.comments, anchors });
  },

  async parse(text, { mime }) {
    const frontMatter = await readFrontMatter(text);
    // Any text is a valid body of Markdown, but not of MDX.
    if (mime === MDX) await parseMdxBody(text, frontMatter?.end ?? 0);
  },
});
