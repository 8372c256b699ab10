/**
 * The generator that builds a Markdown file's site. It decides how headings are named, and how an id is written.
 * `mkdocs-attributes` is MkDocs with the `attr_list` extension, without which it shows `{#id}` as words.
 */
export type SiteGenerator =
  | "docusaurus"
  | "hugo"
  | "jekyll"
  | "mdbook"
  | "mkdocs"
  | "mkdocs-attributes"
  | "pandoc"
  | "vitepress"
  | "zola";
