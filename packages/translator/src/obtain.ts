// The life of one segment at the provider: ask, check, ask again, repair, review.
import { findTagFault, hasWords, type Warning } from "@isoglot/model";
import { respellTags, stripChatter } from "./answers/clean.js";
import { repairTags } from "./answers/repair.js";
import type { Assignment } from "./prompts/batches.js";
import { type Answer, badAnswer, type Fault, type Question, type Reply } from "./scheduling/question.js";

/** A usable answer, with its tags still as the provider saw them. */
export interface Draft extends Answer {
  warnings: Warning[];
}

export interface Examiner {
  ask(task: Assignment["task"], question: Question): Promise<Reply>;
  /** Why an answer is plainly no translation. */
  findGarbage(question: Question, answer: string): Promise<string | undefined>;
  softChecks(question: Question, answer: string): Promise<Warning[]>;
  /** It can be told what was wrong. */
  isLlm: boolean;
  /** The same text always gets the same answer. */
  isDeterministic: boolean;
}

/** How often a segment's own answer may fail a hard check. Failures of a whole batch do not count. */
const MOST_TRIES = 3;

function tidy(examiner: Examiner, source: string, answer: string): string {
  if (answer === source || examiner.isDeterministic) return answer.trim();
  const text = stripChatter(source, answer).replace(/\p{Surrogate}/gu, "");
  return findTagFault(source, text) ? respellTags(text) : text;
}

/** Asks until an answer passes the hard checks. Each failure halves the batch that the segment may join. */
async function askUntilSound(examiner: Examiner, first: Question, mostTries: number): Promise<Draft | Fault> {
  const { source } = first;
  let question = first;
  let repaired: Draft | undefined;
  for (let tries = 0; ; ) {
    const reply = await examiner.ask("translate", question);
    let fault: Fault;
    let { remark } = question;
    if ("fault" in reply) {
      if (reply.fault !== "bad-answer") return repaired ?? reply;
      if (reply.moreRoom && reply.moreRoom > (question.moreRoom ?? 0)) {
        question = { ...question, moreRoom: reply.moreRoom };
        continue;
      }
      fault = reply;
      if (reply.batchSize === 1) tries++;
    } else {
      const { corrected, reading } = reply;
      const text = tidy(examiner, source.text, reply.text);
      const isEmpty = !hasWords(text) && !/[\p{N}\p{S}]/u.test(text.replace(/<[^>]*>/g, ""));
      const garbage = isEmpty ? "the answer is empty" : await examiner.findGarbage(question, text);
      const reason = garbage ?? findTagFault(source.text, text);
      if (!reason) return { corrected, reading, text, warnings: [] };
      const repair = garbage ? undefined : repairTags(source, text);
      if (repair)
        repaired = {
          corrected,
          reading,
          text: repair.text,
          warnings: [repairWarning(repair.lostSpans, reason)],
        };
      fault = badAnswer(reason);
      remark = [first.remark, `last time ${reason}`].filter(Boolean).join("; ");
      tries++;
    }
    if (tries >= mostTries) return repaired ?? fault;
    // The neighbour may be what the model refused, or what it translated instead.
    question = { ...question, remark, previous: undefined, mostInBatch: Math.ceil(reply.batchSize / 2) };
  }
}

function repairWarning(lostSpans: boolean, reason: string): Warning {
  return lostSpans
    ? {
        code: "formatting-lost",
        message: `Some formatting was given up, since ${reason} in the translation.`,
      }
    : { code: "translation-adjusted", message: `The translation's tags were mended, since ${reason}.` };
}

export async function askAndCheck(
  examiner: Examiner,
  question: Question,
  mostTries: number,
): Promise<Draft | Fault> {
  const draft = await askUntilSound(examiner, question, mostTries);
  if ("fault" in draft) return draft;
  draft.warnings.push(...(await examiner.softChecks(question, draft.text)));
  return draft;
}

const isSoft = ({ code }: Warning) => code !== "formatting-lost" && code !== "translation-adjusted";
const doubtsAbout = ({ warnings }: Draft) => warnings.filter(isSoft).map(({ message }) => message);

/** A later answer replaces an earlier one unless it is worse. */
function better(earlier: Draft, later: Draft | Fault): Draft {
  if ("fault" in later || later.warnings.length > earlier.warnings.length) return earlier;
  return {
    ...later,
    corrected: later.corrected ?? earlier.corrected,
    reading: later.reading ?? earlier.reading,
  };
}

export async function obtainDraft(examiner: Examiner, question: Question): Promise<Draft | Fault> {
  const draft = await askAndCheck(examiner, question, examiner.isDeterministic ? 1 : MOST_TRIES);
  if ("fault" in draft || !examiner.isLlm || doubtsAbout(draft).length === 0) return draft;
  const remark = `check, as your last answer was doubted: ${doubtsAbout(draft).join(" ")}`;
  return better(draft, await askAndCheck(examiner, { ...question, remark }, 1));
}

export function isFlagged(draft: Draft): boolean {
  return doubtsAbout(draft).length > 0;
}

async function critique(examiner: Examiner, question: Question): Promise<Answer | Fault> {
  const reply = await examiner.ask("critique", question);
  if (!("fault" in reply) || reply.fault !== "bad-answer" || reply.batchSize === 1) return reply;
  return critique(examiner, { ...question, mostInBatch: Math.ceil(reply.batchSize / 2) });
}

/** Has the LLM criticise a draft, and then improve it where it found something. */
export async function reviewDraft(
  examiner: Examiner,
  question: Question,
  draft: Draft,
): Promise<Draft | Fault> {
  const shown = `draft: ${draft.text}`;
  const verdict = await critique(examiner, {
    ...question,
    remark: [...doubtsAbout(draft), shown].join("; "),
  });
  if ("fault" in verdict) return verdict;
  if (/^\W*ok\W*$/i.test(verdict.text)) return draft;
  const remark = `${shown}; improve it by this critique: ${verdict.text}`;
  const improved = await askAndCheck(examiner, { ...question, remark }, MOST_TRIES);
  return "fault" in improved ? improved : better(draft, improved);
}
