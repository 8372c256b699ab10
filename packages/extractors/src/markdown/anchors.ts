import type { Settings, SiteGenerator } from "@isoglot/model";
import { decodeHTML } from "entities/decode";
import GithubSlugger, { slug } from "github-slugger";
import { ATTRIBUTE_LIST } from "./dialects.js";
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

/** Python-Markdown, and so MkDocs, keeps ASCII only. */
function pythonSlug(text: string): string {
  const kept = text.normalize("NFKD").replace(/[^\w\s-]/g, "");
  return kept
    .trim()
    .toLowerCase()
    .replace(/[-\s]+/g, "-");
}

/** Pandoc keeps full stops, and begins at the first letter. */
function pandocSlug(text: string): string {
  const kept = text.toLowerCase().replace(/[^\p{L}\p{N}\s_.-]/gu, "");
  return (
    kept
      .replace(/^\P{L}+/u, "")
      .trim()
      .replace(/\s+/g, "-") || "section"
  );
}

interface Naming {
  slug(text: string): string;
  /** What stands before the number of a repeated name. */
  joint?: string;
}

const GITHUB: Naming = { slug };
const VITEPRESS: Naming = { slug: hyphenated };
const MKDOCS: Naming = { slug: pythonSlug, joint: "_" };

export interface AnchorRules {
  style: "html" | "attribute" | "none";
  /** The first gives the id that is written as an attribute. */
  namings: Naming[];
  /** Whether the generator takes this id as an attribute. */
  fits(id: string): boolean;
}

/** Hugo drops raw HTML, and most others would put it into the heading's own id or the table of contents. */
const SITES: Record<SiteGenerator, Partial<AnchorRules>> = {
  hugo: {},
  docusaurus: {},
  mdbook: {},
  jekyll: { fits: (id) => /^[a-z][\w:-]*$/.test(id) },
  vitepress: { namings: [VITEPRESS] },
  zola: { namings: [{ slug: (text) => hyphenated(text).replace(/^_/, "") }] },
  pandoc: { namings: [{ slug: pandocSlug }] },
  // Its extensions can name headings as GitHub does, which matters where a heading has no ASCII.
  mkdocs: { style: "html", namings: [MKDOCS, GITHUB] },
  "mkdocs-attributes": { namings: [MKDOCS, GITHUB] },
};

export function anchorRules(
  site: SiteGenerator | undefined,
  wanted: Settings["heading_anchors"],
): AnchorRules {
  const own: Partial<AnchorRules> = site ? SITES[site] : { style: "html", namings: [GITHUB, VITEPRESS] };
  const rules: AnchorRules = { style: "attribute", namings: [GITHUB], fits: () => true, ...own };
  return wanted === "auto" ? rules : { ...rules, style: wanted };
}

/** For a file with no project around it, such as an upload: the generator that its own syntax shows. */
export function siteOfText(text: string): SiteGenerator | undefined {
  const outsideCode = () => text.replace(/^ *(`{3,}|~{3,})[\s\S]*?^ *\1|`[^`\n]*`/gm, "");
  if (!/\{\{[<%]|@theme\/|@site\//.test(text)) return undefined;
  if (/^import .* from ["']@(?:theme|site)\//m.test(outsideCode())) return "docusaurus";
  return /\{\{[<%] *[a-z]/.test(outsideCode()) ? "hugo" : undefined;
}

export const LAST_ATTRIBUTES = new RegExp(` ${ATTRIBUTE_LIST}$`);

/** Gives each heading in turn the ids that links may know it by. */
export function anchorNamer(source: string, { namings }: AnchorRules): (heading: Token) => string[] {
  const github = new GithubSlugger();
  const counts = new Map<string, number>();
  function name(text: string, naming: Naming, index: number): string {
    if (naming === GITHUB) return github.slug(text);
    const own = naming.slug(text);
    const count = counts.get(`${index} ${own}`) ?? 0;
    counts.set(`${index} ${own}`, count + 1);
    return count > 0 && own ? `${own}${naming.joint ?? "-"}${count}` : own;
  }
  return (heading) => {
    const texts = findTokens(heading.children, "atxHeadingText", "setextHeadingText");
    const shown = texts.map((token) => shownText(source, token)).join("");
    const text = shown.replace(LAST_ATTRIBUTES, "").trim();
    return [...new Set(namings.map((naming, index) => name(text, naming, index)))].filter(Boolean);
  };
}
