import { stripTags } from "@isoglot/model";
import { addsMeaning, LABEL_LENGTH } from "../labels.js";
import type { Question } from "../scheduling/question.js";

const NEIGHBOUR_LENGTH = 120;
/** A budget of so many times a text's length binds no translation. */
const NO_LIMIT_FACTOR = 5;
const HEADING_LENGTH = 80;
const STANDS_FOR_LENGTH = 20;

const clipped = (text: string, length: number) => (text.length > length ? `${text.slice(0, length)}…` : text);

/** The last whole words of a text. */
const endOf = (text: string) =>
  text.length > NEIGHBOUR_LENGTH ? `…${text.slice(-NEIGHBOUR_LENGTH).replace(/^\S{1,20} /, "")}` : text;

/** What a tag stands for decides the grammar round it. */
function describeTags({ segment, source }: Question): string[] {
  const own = Object.entries(segment.context?.standsFor ?? {}).map(([id, what]) => [`<x${id}/>`, what]);
  return [...own, ...source.literals].flatMap(([tag = "", what = ""]) => {
    if (!tag.startsWith("<x") || !source.text.includes(tag)) return [];
    const shown = /^(?:https?:\/\/|www\.)/.test(what) ? "URL" : what.replace(/\s+/g, " ").trim();
    // `{0}` and `%s` tell no more than the tag does.
    return /\p{L}{2}|[^!-~\s]|^\d+$/u.test(shown)
      ? `${tag.slice(1, -2)}=${clipped(shown, STANDS_FOR_LENGTH)}`
      : [];
  });
}

/** A question's context, without what the question before it in the batch has already said. */
export function noteOn(question: Question, before: Question | undefined): string {
  const { segment, source, previous, remark } = question;
  const { key, heading, column, row, comment, meaning, role } = segment.context ?? {};
  const follows = previous !== undefined && before?.segment === previous;
  const isNewHeading =
    heading !== before?.segment.context?.heading && !(follows && previous.text === heading);
  const neighbour =
    previous && !follows && !key && !column && !row
      ? endOf(stripTags(previous.text.replace(/<x\d+\/>/g, "…")))
      : "";
  return [
    role,
    key && source.text.length <= LABEL_LENGTH && addsMeaning(key, source.text) && `key ${key}`,
    meaning && `meaning: ${meaning}`,
    heading && isNewHeading && `under: ${clipped(stripTags(heading), HEADING_LENGTH)}`,
    column && column !== segment.text && `column: ${clipped(stripTags(column), HEADING_LENGTH)}`,
    row && row !== segment.text && `row: ${clipped(stripTags(row), HEADING_LENGTH)}`,
    neighbour && neighbour !== heading && `after: ${neighbour}`,
    comment && `comment: ${clipped(comment, 400)}`,
    ...describeTags(question),
    segment.maxLength &&
      segment.maxLength < NO_LIMIT_FACTOR * (source.text.length + 10) &&
      `at most ${segment.maxLength} characters`,
    segment.fromOcr && "OCR",
    segment.wantsReading && "reading",
    remark,
  ]
    .filter(Boolean)
    .join("; ");
}
