// Readers of translated files that share no code with the extractors.
import { fromMarkdown } from "mdast-util-from-markdown";
import { mdxFromMarkdown } from "mdast-util-mdx";
import { micromark } from "micromark";
import { gfm, gfmHtml } from "micromark-extension-gfm";
import { mdxjs } from "micromark-extension-mdxjs";
import { parse } from "parse5";
import { SaxesParser } from "saxes";

export const markdownToHtml = (source) =>
  micromark(source, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });

function htmlNodeText({ nodeName, value, attrs = [], childNodes = [] }) {
  if (nodeName === "#text") return value;
  return childNodes.map(htmlNodeText).join("") + attrs.map((attribute) => attribute.value).join(" ");
}

export const htmlText = (source) => htmlNodeText(parse(source));

function mdxNodeText({ type, value, attributes = [], children = [] }) {
  return type === "text" || type === "mdxJsxAttribute"
    ? value
    : [...attributes, ...children].map(mdxNodeText).join("");
}

export const mdxText = (source) =>
  mdxNodeText(fromMarkdown(source, { extensions: [mdxjs()], mdastExtensions: [mdxFromMarkdown()] }));

export function xmlText(source) {
  const parser = new SaxesParser();
  const texts = [];
  parser.on("text", (text) => texts.push(text));
  parser.on("cdata", (text) => texts.push(text));
  parser.on("attribute", ({ value }) => texts.push(value));
  parser.write(source).close();
  return texts.join("");
}

/** The values of the strings and JSX texts in a Babel tree. */
export function codeText(node) {
  if (typeof node !== "object" || node === null) return "";
  if (node.type === "StringLiteral" || node.type === "JSXText") return node.value;
  return node.type === "TemplateElement" ? node.value.cooked : Object.values(node).map(codeText).join("");
}
