import { advise, type Fix, type Settings, type Warning } from "@isoglot/model";
import { hasWordsInCode } from "@isoglot/text";

const EXAMPLES = 3;
const EXAMPLE_LENGTH = 30;

/** A further way to have such values translated, beside the setting that takes them all. */
export interface OtherCure {
  words: string;
  setting: string;
}

/** Counts the values of a file that have words but are left out as code, so that none is left out in silence. */
export class KeptValues {
  private readonly takesAll: boolean;
  private readonly examples = new Set<string>();
  private count = 0;
  private firstPlace?: string;
  otherCure?: OtherCure;

  constructor({ all_values }: Partial<Pick<Settings, "all_values">> = {}) {
    this.takesAll = all_values === true;
  }

  /** Asked about a value that looks like code: whether the user wants it translated all the same. */
  includes(value: string, place: string | (() => string)): boolean {
    if (!hasWordsInCode(value)) return false;
    if (this.takesAll) return true;
    this.count++;
    this.firstPlace ??= typeof place === "string" ? place : place();
    const text = value.trim().replace(/\s+/g, " ");
    if (this.examples.size < EXAMPLES)
      this.examples.add(text.length > EXAMPLE_LENGTH ? `${text.slice(0, EXAMPLE_LENGTH)}…` : text);
    return false;
  }

  warnings(): Warning[] {
    const { count, otherCure } = this;
    if (count === 0) return [];
    const examples = [...this.examples].map((example) => `"${example}"`).join(", ");
    const cause =
      count === 1
        ? `1 value with words was kept, since a program seems to read it: ${examples}.`
        : `${count} values with words were kept, since a program seems to read them, such as ${examples}.`;
    const fixes: Fix[] = [{ kind: "set", setting: "all_values", value: true }];
    if (otherCure) fixes.push({ kind: "set", setting: otherCure.setting });
    const cure = `--all-values translates such values too${otherCure ? `, and ${otherCure.words}` : ""}.`;
    return [{ code: "text-kept", ...advise(cause, cure, ...fixes), place: this.firstPlace || undefined }];
  }
}
