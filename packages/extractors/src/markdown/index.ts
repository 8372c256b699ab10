import { textExtractor } from "../text/text-extractor.js";
import { readBlocks } from "./blocks.js";
import { addFrontMatter, readFrontMatter } from "./front-matter.js";
import { checkJsxBalance } from "./jsx-tags.js";
import { blank, maskExtensions } from "./mask-extensions.js";
import { parseMarkdown, type Token } from "./parse-markdown.js";

const MDX = "text/mdx";

async function parseBody(source: string, start: number, mdx: boolean): Promise<Token[]> {
  const masked = blank(source.slice(0, start)) + maskExtensions(source.slice(start), mdx);
  const tokens = await parseMarkdown(masked, mdx);
  if (mdx) checkJsxBalance(source, tokens);
  return tokens;
}

export const extractor = textExtractor({
  async read(scope, { mime, from, settings }) {
    const mdx = mime === MDX;
    const frontMatter = await readFrontMatter(scope.text);
    if (frontMatter) addFrontMatter(scope, frontMatter, settings.front_matter_keys);
    const tokens = await parseBody(scope.text, frontMatter?.end ?? 0, mdx);
    readBlocks(tokens, {
      scope,
      mdx,
      from,
      comments: settings.comments,
      anchorStyle: settings.heading_anchors,
    });
  },

  async parse(text, { mime }) {
    const frontMatter = await readFrontMatter(text);
    // Any text is a valid body of Markdown, but not of MDX.
    if (mime === MDX) await parseBody(text, frontMatter?.end ?? 0, true);
  },
});
