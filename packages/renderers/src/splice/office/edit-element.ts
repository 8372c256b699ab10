import { escapeXmlAttribute } from "@isoglot/model";
import { childElements, parseXml } from "@isoglot/platform/xml";

/** A small element of properties, opened for a change. Children that are not changed keep their markup. */
export interface Properties {
  name: string;
  attributes: Record<string, string>;
  children: { local: string; markup: string; attributes: Record<string, string> }[];
}

/** `name` is for the element that is made where `markup` is empty. */
export function openProperties(markup: string, name: string): Properties {
  if (!markup) return { name, attributes: {}, children: [] };
  const element = parseXml(markup);
  const children = childElements(element).map(({ local, attributes, start, end }) => ({
    local,
    attributes,
    markup: markup.slice(start, end),
  }));
  return { name: element.name, attributes: { ...element.attributes }, children };
}

export function printProperties({ name, attributes, children }: Properties): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeXmlAttribute(value)}"`);
  const content = children.map(({ markup }) => markup).join("");
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

export function attributesOf({ children }: Properties, local: string): Record<string, string> | undefined {
  return children.find((child) => child.local === local)?.attributes;
}

export function removeChild(properties: Properties, local: string): void {
  properties.children = properties.children.filter((child) => child.local !== local);
}

/** Adds or replaces an empty child. The schemas fix the order: `order` lists it, and other children come last. */
export function setChild(
  properties: Properties,
  order: readonly string[],
  local: string,
  attributes: Record<string, string> = {},
): void {
  removeChild(properties, local);
  const earlier = order.slice(0, order.indexOf(local));
  const index = properties.children.findLastIndex((child) => earlier.includes(child.local)) + 1;
  const name = properties.name.replace(/[^:]+$/, local);
  properties.children.splice(index, 0, {
    local,
    attributes,
    markup: printProperties({ name, attributes, children: [] }),
  });
}

/** Word's attributes need a prefix even where its elements have none. Gives it, and declares it if need be. */
export function wordAttributePrefix(properties: Properties, prefix: string, source: string): string {
  if (prefix) return prefix;
  properties.attributes["xmlns:w"] = /xmlns=["']([^"']+)/.exec(source)?.[1] ?? "";
  return "w:";
}
