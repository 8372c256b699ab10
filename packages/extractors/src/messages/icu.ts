import type { MessageFormatElement, PluralElement, SelectElement } from "@formatjs/icu-messageformat-parser";
import { parse, TYPE } from "@formatjs/icu-messageformat-parser";
import type { Message, TagMarkup } from "@isoglot/model";
import { describeForm, isCategory, pluralForms, servesFor } from "./plural-rules.js";
import { buildMessage, type Token, tokenize } from "./tokens.js";

export const ICU_CHOICE = /\{\s*[\w.-]+\s*,\s*(?:plural|select|selectordinal)\s*,/;

/** Every choice multiplies the sentences. Past this many, the branches are translated as they stand. */
const MOST_SENTENCES = 48;

type Choice = PluralElement | SelectElement;

/** An element, with the plural that a `#` in it counts. */
interface Part {
  element: MessageFormatElement;
  counted?: PluralElement;
}

interface Branch {
  name: string;
  parts: Part[];
  meaning: string;
}

export interface IcuOptions {
  /** The language whose categories the plurals get. Without one they keep the source's. */
  target?: string;
  addSegment(text: string, tags: readonly TagMarkup[], meaning: string): string;
}

const isChoice = (element: MessageFormatElement): element is Choice =>
  element.type === TYPE.plural || element.type === TYPE.select;

/** Nothing, where the message is not valid. */
export function parseIcu(text: string): MessageFormatElement[] | undefined {
  try {
    return parse(text, { ignoreTag: true, captureLocation: true, shouldParseSkeletons: false });
  } catch {
    return undefined;
  }
}

function branchesOf(choice: Choice, target: string | undefined): Branch[] {
  const plural = choice.type === TYPE.plural ? choice : undefined;
  const partsOf = (name: string) =>
    (choice.options[name]?.value ?? []).map((element) => ({ element, counted: plural }));
  const own = Object.keys(choice.options).map((name) => ({
    name,
    parts: partsOf(name),
    meaning: plural && isCategory(name) ? describeForm(name, []) : `${choice.value}: ${name}`,
  }));
  if (!plural || !target) return own;
  const placeholders = (name: string) =>
    partsOf(name).filter(({ element }) => element.type !== TYPE.literal).length;
  const forms = pluralForms(target, plural.pluralType).map((form) => {
    const { category, numbers } = form;
    const serves =
      category in choice.options && servesFor(form, placeholders(category), placeholders("other"));
    const meaning = describeForm(category, numbers, plural.pluralType);
    return { name: category, parts: partsOf(serves ? category : "other"), meaning };
  });
  return [...own.filter(({ name }) => !isCategory(name)), ...forms];
}

function countSentences(parts: readonly Part[], target: string | undefined): number {
  let count = 1;
  for (const { element } of parts) {
    if (!isChoice(element)) continue;
    count *= branchesOf(element, target).reduce(
      (sum, branch) => sum + countSentences(branch.parts, target),
      0,
    );
  }
  return count;
}

/** A `#` with an offset has no other spelling, so it cannot move into a further choice. */
function isPinned(parts: readonly Part[], hasFurtherChoice = false): boolean {
  const choices = parts.flatMap(({ element }) => (isChoice(element) ? [element] : []));
  const moves = hasFurtherChoice || choices.length > 0;
  if (moves && parts.some(({ element, counted }) => element.type === TYPE.pound && counted?.offset))
    return true;
  return choices.some((choice, index) =>
    branchesOf(choice, undefined).some((branch) =>
      isPinned(branch.parts, hasFurtherChoice || index < choices.length - 1),
    ),
  );
}

function opening(choice: Choice): string {
  if (choice.type === TYPE.select) return `{${choice.value}, select,`;
  const offset = choice.offset ? ` offset:${choice.offset}` : "";
  return `{${choice.value}, ${choice.pluralType === "ordinal" ? "selectordinal" : "plural"},${offset}`;
}

/**
 * Moves the text around each choice into its branches, so that every segment is a whole sentence:
 * "You have {n, plural, one {# file} …}." becomes "{n, plural, one {You have # file.} …}".
 */
export function buildIcuMessage(
  text: string,
  elements: MessageFormatElement[],
  options: IcuOptions,
): Message {
  const { target } = options;
  const whole = elements.map((element) => ({ element }));
  const hoists = countSentences(whole, target) <= MOST_SENTENCES && !isPinned(whole);

  function sentence(parts: readonly Part[], inside: Choice | undefined, meanings: string[]): Message {
    const tokens: Token[] = [];
    let literal = "";
    const flush = () => {
      // A bar means nothing here, and a brace in the words was quoted, so it is no placeholder.
      for (const token of literal ? tokenize(literal) : []) {
        if ("divider" in token) tokens.push({ words: token.divider });
        else
          tokens.push(
            "code" in token && /[{}#]/.test(token.code) && !/^<|^&/.test(token.code)
              ? { words: token.code }
              : token,
          );
      }
      literal = "";
    };
    for (const { element, counted } of parts) {
      if (element.type === TYPE.literal) {
        literal += element.value;
        continue;
      }
      const written = text.slice(element.location?.start.offset, element.location?.end.offset);
      // An argument in an attribute is part of its tag.
      if (/<[A-Za-z][^<>]*=["'][^<>]*$/.test(literal)) {
        literal += written;
        continue;
      }
      flush();
      const hasMoved = element.type === TYPE.pound && counted !== inside;
      tokens.push({ code: hasMoved ? `{${counted?.value}, number}` : written });
    }
    flush();
    const syntax = inside?.type === TYPE.plural ? "icu-plural" : "icu";
    return buildMessage(tokens, {
      syntax,
      addSegment: (words, tags) => options.addSegment(words, tags, meanings.join("; ")),
    });
  }

  function build(parts: readonly Part[], inside: Choice | undefined, meanings: string[]): Message {
    const index = parts.findIndex(({ element }) => isChoice(element));
    const choice = parts[index]?.element;
    if (!choice || !isChoice(choice)) return sentence(parts, inside, meanings);
    const [before, after] = [parts.slice(0, index), parts.slice(index + 1)];
    const lead = hoists ? [] : sentence(before, inside, meanings);
    const branches = branchesOf(choice, target).flatMap(({ name, parts: own, meaning }) => [
      ` ${name} {`,
      ...build(hoists ? [...before, ...own, ...after] : own, choice, [...meanings, meaning]),
      "}",
    ]);
    return [...lead, opening(choice), ...branches, "}", ...(hoists ? [] : build(after, inside, meanings))];
  }

  return build(whole, undefined, []);
}
