// As much of CSS as tells how large a text is and where it is anchored.
import { descendants, textOf, type XmlElement } from "@isoglot/platform/xml";

const USUAL_SIZE = 16;
/** In user units, which are CSS pixels. */
const UNITS: Record<string, number> = {
  "": 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
};

const declaredIn = (block: string | undefined, name: string) =>
  [...(block ?? "").matchAll(/([\w-]+)\s*:\s*([^;]+)/g)]
    .findLast(([, property]) => property === name)?.[2]
    ?.trim();

export function lengthOf(value: string | undefined, em: number): number | undefined {
  const [, number, unit = ""] = /^\s*(-?[\d.]+(?:e-?\d+)?)([a-z%]*)/.exec(value ?? "") ?? [];
  const factor = unit === "em" ? em : unit === "%" ? em / 100 : UNITS[unit];
  return number === undefined || factor === undefined ? undefined : Number(number) * factor;
}

export class Styles {
  /** By selector, for those that end in one name, class or id. */
  private readonly rules = new Map<string, string>();

  constructor(root: XmlElement) {
    const sheet = descendants(root, "style").map(textOf).join("\n");
    for (const rule of sheet.split("}")) {
      const [selectors = "", block] = rule.split("{").slice(-2);
      for (const selector of block ? selectors.split(",") : []) {
        const last = /[.#]?[\w-]+$/.exec(selector.trim().slice(-200))?.[0] ?? "";
        this.rules.set(last, `${this.rules.get(last) ?? ""};${block}`);
      }
    }
  }

  private own({ attributes, local }: XmlElement, name: string): string | undefined {
    const selectors = [
      `#${attributes.id}`,
      ...(attributes.class ?? "").split(/\s+/).map((each) => `.${each}`),
      local,
    ];
    const blocks = [attributes.style, ...selectors.map((selector) => this.rules.get(selector))];
    const inShorthand = (block: string | undefined) =>
      name === "font-size" ? /[\d.]+(?:px|pt|em)/.exec(declaredIn(block, "font") ?? "")?.[0] : undefined;
    return (
      blocks.map((block) => declaredIn(block, name) ?? inShorthand(block)).find(Boolean) ?? attributes[name]
    );
  }

  inherited(element: XmlElement | undefined, name: string): string | undefined {
    return element && (this.own(element, name) ?? this.inherited(element.parent, name));
  }

  sizeOf(element: XmlElement | undefined): number {
    if (!element) return USUAL_SIZE;
    const outer = this.sizeOf(element.parent);
    return lengthOf(this.own(element, "font-size"), outer) ?? outer;
  }
}
