import { decodeHTML } from "entities/decode";
import GithubSlugger from "github-slugger";
import { findTokens, type Token } from "./parse-markdown.js";

/** Tokens whose characters are not shown, or take no part in a slug. */
const UNSEEN = /^(?:resource|reference|image|htmlText|mdx.*|gfmFootnoteCall|.*(?:Sequence|Marker|Padding))$/;

function shownText(source: string, token: Token): string {
  const written = source.slice(token.start, token.end);
  if (token.type === "characterReference") return decodeHTML(written);
  if (UNSEEN.test(token.type)) return "";
  return token.children.length > 0
    ? token.children.map((child) => shownText(source, child)).join("")
    : written;
}

/** VitePress and VuePress make a hyphen of each run of punctuation, where GitHub drops it. */
function hyphenated(text: string): string {
  const plain = text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "");
  const words = plain.toLowerCase().split(/[\s!-/:-@[-`{-~“”‘’]+/);
  return words.filter(Boolean).join("-").replace(/^\d/, "_$&");
}

/** Gives each heading in turn the ids that links may know it by: GitHub's first. */
export function anchorNamer(source: string): (heading: Token) => string[] {
  const github = new GithubSlugger();
  const counts = new Map<string, number>();
  return (heading) => {
    const texts = findTokens(heading.children, "atxHeadingText", "setextHeadingText");
    const text = texts
      .map((token) => shownText(source, token))
      .join("")
      .trim();
    const slug = hyphenated(text);
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    return [...new Set([github.slug(text), count > 0 ? `${slug}-${count}` : slug])].filter(Boolean);
  };
}
