import { escapeXmlText, type ProseForm } from "@isoglot/model";
import { isProse } from "@isoglot/text";
import { decodeHTML } from "entities/decode";
import {
  CHARACTER_REFERENCE,
  LINE_WRAP,
  readPieces,
  TEMPLATE_CODE,
  type TextSyntax,
} from "../text/pieces.js";
import { addRun } from "../text/runs.js";
import { addSlot, isWantedCode, type Scope, warnAt } from "../text/scope.js";
import type { HtmlAttribute, HtmlElement } from "./parse-html.js";

/** Browsers read the commonest entities without their semicolon too. */
const BARE_REFERENCE = "&(?:nbsp|amp|lt|gt|quot|copy|reg|#[0-9]{1,7})(?![\\w=])";

export const HTML_TEXT: TextSyntax = {
  pattern: new RegExp(
    `(?<wrap>${LINE_WRAP})|(?<atom>${TEMPLATE_CODE}|<\\?[^]{0,500}?\\?>)|${CHARACTER_REFERENCE}|${BARE_REFERENCE}`,
    "g",
  ),
  decode: (written) => decodeHTML(written),
};

const ROLES: ReadonlyMap<string, string> = new Map([
  ["title", "tooltip"],
  ["alt", "alt text"],
  ["placeholder", "placeholder"],
  ["aria-label", "label"],
  ["aria-description", "description"],
  ["aria-placeholder", "placeholder"],
  ["aria-roledescription", "label"],
  ["aria-valuetext", "label"],
  ["label", "label"],
  ["summary", "description"],
  ["abbr", "label"],
]);

/** Scripts show these: Bootstrap's and Tippy's tips, and the questions of Rails and htmx. */
const SCRIPTED_TIP =
  /^(?:data-(?:bs-|tippy-|original-|turbo-)?(?:title|tooltip|tip|confirm|placeholder)|data-(?:bs|tippy)-content|hx-confirm)$/;
/** A field that shows its value as text. */
const TEXT_FIELD = /^(?:text|search)$/i;

const DESCRIBING_META = /^(?:(?:og:|twitter:|dc\.)?(?:description|title|image:alt)|keywords)$/i;

function roleOf({ name: element, attributes }: HtmlElement, name: string): string | undefined {
  const given = (attribute: string) => attributes.get(attribute)?.value;
  if (element === "meta" && name === "content") {
    const kind = given("name") ?? given("property") ?? given("itemprop") ?? "";
    return DESCRIBING_META.test(kind) ? "description" : undefined;
  }
  if (element === "input" && name === "value") {
    const isButton = /^(?:button|submit|reset)$/i.test(given("type") ?? "");
    return isButton ? "button" : TEXT_FIELD.test(given("type") ?? "text") ? "value of a field" : undefined;
  }
  if (SCRIPTED_TIP.test(name)) return "tooltip";
  // The title of a style sheet names a set of them.
  return element === "style" || given("rel")?.includes("stylesheet") ? undefined : ROLES.get(name);
}

export function addAttributeTexts(scope: Scope, element: HtmlElement): void {
  for (const [name, attribute] of element.attributes) {
    const role = roleOf(element, name);
    // The value of a field or a named button is sent to the server, which may compare it.
    const isSent = role === "value of a field" || (role === "button" && element.attributes.has("name"));
    const isText = isProse(attribute.value) && !isSent;
    if (name === "srcdoc" && isProse(attribute.value.replace(/<[^<>]*>/g, " ")))
      warnAt(scope, attribute.start, "text-skipped", "The page inside a frame's srcdoc is kept as it is.");
    if (!role || !(isText || isWantedCode(scope, attribute.start, attribute.value))) continue;
    const form: ProseForm = { syntax: "markup-attribute", quote: attribute.quote || '"' };
    if (!attribute.quote) form.enclose = ['"', '"'];
    addRun(scope, readPieces(scope.text, attribute, HTML_TEXT), form, { role });
  }
}

/** An option with no value submits its text, so a translated one is given that text as its value. */
export function keepOptionValue(scope: Scope, option: HtmlElement, segments: readonly string[]): void {
  if (option.attributes.has("value") || segments.length === 0) return;
  const written = option.children.flatMap((node) =>
    node.kind === "text" ? scope.text.slice(node.start, node.end) : [],
  );
  const value = written
    .join("")
    .replace(/[ \t\r\n\f]+/g, " ")
    .replace(/^ | $/g, "");
  const quoted =
    value.includes('"') && !value.includes("'") ? `'${value}'` : `"${value.replaceAll('"', "&quot;")}"`;
  // In HTML that is itself the text of an XML element, the value is escaped once more.
  const text = ` value=${scope.within === "xml" ? escapeXmlText(quoted) : quoted}`;
  const end = option.content.start - 1;
  addSlot(scope, { kind: "added", start: end, end, text, segments: [...segments] });
}

function setValue(scope: Scope, { start, end, quote }: HtmlAttribute, template: string): void {
  const hasValue = quote !== "" || end > start;
  addSlot(scope, { kind: "language", start, end, template: hasValue ? template : `="${template}"` });
}

/** Makes an element's language and direction the target's. The root gets them where it has none. */
export function addLanguageSlots(scope: Scope, element: HtmlElement): void {
  const { name, attributes } = element;
  const stated = ["lang", "xml:lang"].flatMap((attribute) => attributes.get(attribute) ?? []);
  for (const attribute of stated) setValue(scope, attribute, "{tag}");
  const direction = attributes.get("dir");
  const isPage = name === "html" || name === "body";
  if (direction && direction.value !== "auto" && (isPage || stated.length > 0))
    setValue(scope, direction, "{dir}");
  const content = attributes.get("content");
  if (content && attributes.get("property")?.value === "og:locale") setValue(scope, content, "{locale}");
  if (content && /^content-language$/i.test(attributes.get("http-equiv")?.value ?? "")) {
    setValue(scope, content, "{tag}");
  }
  if (name !== "html") return;
  const template = (stated.length > 0 ? "" : ' lang="{tag}"') + (direction ? "" : ' dir="{dir}"');
  const end = element.content.start - (element.content.start === element.end && element.closed ? 2 : 1);
  if (template) addSlot(scope, { kind: "language", start: end, end, template });
}
