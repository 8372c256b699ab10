import type { ProseForm } from "@isoglot/model";
import { decodeHTML } from "entities/decode";
import { isProse } from "../text/is-prose.js";
import {
  CHARACTER_REFERENCE,
  LINE_WRAP,
  readPieces,
  TEMPLATE_CODE,
  type TextSyntax,
} from "../text/pieces.js";
import { addRun } from "../text/runs.js";
import { addSlot, type Scope } from "../text/scope.js";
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

const DESCRIBING_META = /^(?:(?:og:|twitter:|dc\.)?(?:description|title|image:alt)|keywords)$/i;

function roleOf({ name: element, attributes }: HtmlElement, name: string): string | undefined {
  const given = (attribute: string) => attributes.get(attribute)?.value;
  if (element === "meta" && name === "content") {
    const kind = given("name") ?? given("property") ?? given("itemprop") ?? "";
    return DESCRIBING_META.test(kind) ? "description" : undefined;
  }
  if (element === "input" && name === "value") {
    // The value of a named button is sent to the server, which may compare it.
    const isButton = /^(?:button|submit|reset)$/i.test(given("type") ?? "");
    return isButton && !attributes.has("name") ? "button" : undefined;
  }
  // The title of a style sheet names a set of them.
  return element === "style" || given("rel")?.includes("stylesheet") ? undefined : ROLES.get(name);
}

export function addAttributeTexts(scope: Scope, element: HtmlElement): void {
  for (const [name, attribute] of element.attributes) {
    const role = roleOf(element, name);
    if (!role || !isProse(attribute.value)) continue;
    const form: ProseForm = { syntax: "markup-attribute", quote: attribute.quote || '"' };
    if (!attribute.quote) form.enclose = ['"', '"'];
    addRun(scope, readPieces(scope.text, attribute, HTML_TEXT), form, { role });
  }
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
