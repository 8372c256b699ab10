// Which generator builds a Markdown file, told from the project's files in the folders above it.
import { readdir } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { SiteGenerator } from "@isoglot/model";
import { readBytes } from "@isoglot/platform/files";

const MARKDOWN = /\.(?:md|mdx|markdown|mdown|mkd)$/i;
/** Beside a site's settings, these are for the repository's own page, which shows `{#id}` as words. */
const REPOSITORY_FILE = /^(?:readme|contributing|changelog|licen[cs]e|security|code_of_conduct)\b/i;
const MOST_SETTINGS_MB = 1;
/** A run reads a folder's files together. A watcher must still notice a site that is set up later. */
const REMEMBERED_MS = 5000;

interface Sign {
  name: RegExp;
  /** Judges the file's text, where its name does not say enough. */
  site: SiteGenerator | ((settings: string) => SiteGenerator | undefined);
  /** The folder beside it that holds the pages, where not all do. */
  pages?: RegExp;
}

const hugoOrZola = (settings: string) =>
  /^\W*baseURL\b/im.test(settings) ? "hugo" : /^base_url *=/m.test(settings) ? "zola" : undefined;

const SIGNS: Sign[] = [
  { name: /^hugo\.(?:toml|ya?ml|json)$/, site: "hugo" },
  { name: /^(?:config\.(?:toml|ya?ml|json)|zola\.toml)$/, site: hugoOrZola },
  { name: /^archetypes$/, site: "hugo", pages: /^content\b/ },
  {
    name: /^mkdocs\.ya?ml$/,
    site: (settings) =>
      /^[^#\n]*\b(?:attr_list|(?:-|extensions\.|pymdownx\.) *extra)\b/m.test(settings)
        ? "mkdocs-attributes"
        : "mkdocs",
  },
  { name: /^docusaurus\.config\.[cm]?[jt]s$/, site: "docusaurus" },
  { name: /^\.vitepress$/, site: "vitepress" },
  { name: /^_(?:quarto|bookdown)\.ya?ml$/, site: "pandoc" },
  { name: /^book\.toml$/, site: "mdbook" },
  // Hexo and Jupyter Book name their settings alike, and CommonMark knows no attributes.
  {
    name: /^_config\.ya?ml$/,
    site: (settings) =>
      /^(?:source_dir|execute|sphinx|markdown: *(?!\s|kramdown)).*/m.test(settings) ? undefined : "jekyll",
  },
];

interface Site {
  generator: SiteGenerator;
  root: string;
  pages?: RegExp;
}

async function readSettings(path: string): Promise<string> {
  return readBytes(path, MOST_SETTINGS_MB).then(
    (bytes) => Buffer.from(bytes).toString(),
    () => "",
  );
}

async function search(folder: string): Promise<Site | undefined> {
  const names = await readdir(folder).catch((): string[] => []);
  for (const { name, site, pages } of SIGNS) {
    const found = names.find((own) => name.test(own));
    if (!found) continue;
    const generator = typeof site === "string" ? site : site(await readSettings(join(folder, found)));
    if (generator) return { generator, root: folder, pages };
  }
  const isTop = names.includes(".git") || dirname(folder) === folder;
  return isTop ? undefined : siteAround(dirname(folder));
}

const known = new Map<string, Promise<Site | undefined>>();

function siteAround(folder: string): Promise<Site | undefined> {
  let site = known.get(folder);
  if (site) return site;
  if (known.size === 0) setTimeout(() => known.clear(), REMEMBERED_MS).unref();
  site = search(folder);
  known.set(folder, site);
  return site;
}

/** For a file on this machine's disk, and so never for the name of an upload. */
export async function findSite(path: string): Promise<SiteGenerator | undefined> {
  if (!MARKDOWN.test(path)) return undefined;
  const site = await siteAround(dirname(resolve(path)));
  if (!site) return undefined;
  const inner = relative(site.root, resolve(path));
  const isPage = site.pages?.test(inner) ?? (inner.includes(sep) || !REPOSITORY_FILE.test(basename(path)));
  return isPage ? site.generator : undefined;
}
