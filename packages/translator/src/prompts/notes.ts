import { stripTags } from "@isoglot/model";
import type { Question } from "../scheduling/question.js";

/** A sentence explains itself; a label does not. */
const LABEL_LENGTH = 30;
const NEIGHBOUR_LENGTH = 160;

const clipped = (text: string, length: number) => (text.length > length ? `${text.slice(0, length)}…` : text);

/** A key that only repeats its text tells nothing. */
function addsMeaning(key: string, text: string): boolean {
  const said = text.toLowerCase();
  const words =
    key
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .toLowerCase()
      .match(/\p{L}{3,}/gu) ?? [];
  return words.some((word) => !said.includes(word));
}

/** What a placeholder holds decides the grammar round it. An address or markup does not. */
function namedPlaceholders({ source }: Question): string[] {
  return [...source.literals].flatMap(([tag, literal]) =>
    tag.startsWith("<x") && /^[{%$#`].*\p{L}{2}/u.test(literal)
      ? `${tag.slice(1, -2)}=${clipped(literal, 30)}`
      : [],
  );
}

/** A question's context, without what the question before it in the batch has already said. */
export function noteOn(question: Question, before: Question | undefined): string {
  const { segment, source, previous, remark } = question;
  const { key, heading, comment, meaning, role } = segment.context ?? {};
  const follows = previous !== undefined && before?.segment === previous;
  const isNewHeading =
    heading !== before?.segment.context?.heading && !(follows && previous.text === heading);
  const neighbour = previous && !follows && !key ? stripTags(previous.text).slice(-NEIGHBOUR_LENGTH) : "";
  return [
    role,
    key && source.text.length <= LABEL_LENGTH && addsMeaning(key, source.text) && `key ${key}`,
    meaning && `meaning: ${meaning}`,
    heading && isNewHeading && `under: ${clipped(stripTags(heading), 80)}`,
    neighbour && `after: ${neighbour}`,
    comment && `comment: ${clipped(comment, 400)}`,
    ...namedPlaceholders(question),
    segment.maxLength && `at most ${segment.maxLength} characters`,
    segment.fromOcr && "OCR",
    segment.wantsReading && "reading",
    remark,
  ]
    .filter(Boolean)
    .join("; ");
}
