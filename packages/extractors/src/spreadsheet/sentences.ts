import { splitAtLookalikes } from "@isoglot/model";

/** Each result is tried against each sentence. A result that is missed is right once the workbook is computed. */
const MAX_SENTENCES = 200;

/** What stands in a text between the words of a sentence; nothing where it is not that sentence. */
function valuesIn(text: string, [first = "", ...rest]: string[]): string[] | undefined {
  if (!text.startsWith(first) || !text.endsWith(rest.at(-1) ?? "")) return undefined;
  const values: string[] = [];
  let position = first.length;
  for (const [index, words] of rest.entries()) {
    const start = index === rest.length - 1 ? text.length - words.length : text.indexOf(words, position);
    if (start < position) return undefined;
    values.push(text.slice(position, start));
    position = start + words.length;
  }
  return position === text.length ? values : undefined;
}

/** The sentences that formulas join from strings and values, by which their cached results are recognised. */
export class Sentences {
  private readonly bySegment = new Map<string, string[]>();

  add(tagged: string, segment: string): void {
    if (this.bySegment.size >= MAX_SENTENCES || this.bySegment.has(segment)) return;
    this.bySegment.set(
      segment,
      splitAtLookalikes(tagged).filter((_, index) => index % 2 === 0),
    );
  }

  match(text: string): { segment: string; values: string[] } | undefined {
    for (const [segment, words] of this.bySegment) {
      const values = valuesIn(text, words);
      if (values) return { segment, values };
    }
    return undefined;
  }
}
