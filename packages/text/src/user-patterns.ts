// The user's own patterns of what must not be translated. One can take longer than a lifetime on a short text,
// so they run where the clock can stop them, a few texts at a time, and other work gets a turn in between.
import { setImmediate } from "node:timers/promises";
import { createContext, Script } from "node:vm";
import { advise, IsoglotError, messageOf, type Range } from "@isoglot/model";

const CHARACTERS_AT_ONCE = 20_000;
/** A sound pattern needs a thousandth of the first. A busy machine can lose that much, so there are further tries. */
const TIME_LIMITS_MS = [100, 200, 400];
/** The processor time that a pattern may take in all. */
const BUDGET = { baseMs: 1000, msPerCharacter: 0.005 };

const CALL = new Script("work()");

function refusal(source: string, cause: string, cure: string): IsoglotError {
  const fix = { kind: "unset", setting: "protect" } as const;
  return new IsoglotError("invalid-setting", advise(`The pattern ${source} ${cause}.`, cure, fix));
}

function compile(source: string): RegExp {
  try {
    return new RegExp(source, "gu");
  } catch {
    // Without the flag, needless escapes such as \- and bare braces are allowed, as in most other languages.
    try {
      return new RegExp(source, "g");
    } catch (error) {
      const cause = messageOf(error).split(": ").at(-1)?.toLowerCase();
      throw refusal(source, `is not a regular expression: ${cause}`, "Correct what --protect names.");
    }
  }
}

const tooSlow = ({ source }: RegExp) =>
  refusal(source, "takes too long to match", "In --protect, avoid a repeat inside a repeat, such as (a+)+.");

function* slicesOf(texts: readonly string[]): Generator<Range> {
  let [start, size] = [0, 0];
  for (const [index, text] of texts.entries()) {
    size += text.length;
    if (size < CHARACTERS_AT_ONCE && index < texts.length - 1) continue;
    yield { start, end: index + 1 };
    [start, size] = [index + 1, 0];
  }
}

const matchesIn = (text: string, pattern: RegExp): Range[] =>
  [...text.matchAll(pattern)].flatMap(({ 0: found, index }) =>
    found ? { start: index, end: index + found.length } : [],
  );

/** For each text, the ranges that any pattern matches. */
export type PatternFinder = (texts: readonly string[]) => Promise<Range[][]>;

/** Throws where a pattern is not valid. The finder throws where one is too slow. */
export function openPatterns(sources: readonly string[]): PatternFinder {
  const patterns = sources.map(compile);
  const context = createContext({});

  async function matchInTime(pattern: RegExp, texts: readonly string[]) {
    for (const timeout of TIME_LIMITS_MS) {
      await setImmediate();
      context.work = () => texts.map((text) => matchesIn(text, pattern));
      const before = process.cpuUsage();
      try {
        const found: Range[][] = CALL.runInContext(context, { timeout });
        return { found, spentMs: process.cpuUsage(before).user / 1000 };
      } catch {
        // It ran out of time, or of room for its backtracking.
      }
    }
    throw tooSlow(pattern);
  }

  return async (texts) => {
    const ranges = texts.map((): Range[] => []);
    const size = texts.reduce((sum, text) => sum + text.length, 0);
    let leftMs = BUDGET.baseMs + BUDGET.msPerCharacter * size;
    for (const pattern of patterns) {
      for (const { start, end } of slicesOf(texts)) {
        const { found, spentMs } = await matchInTime(pattern, texts.slice(start, end));
        leftMs -= spentMs;
        if (leftMs < 0) throw tooSlow(pattern);
        for (const [index, own] of found.entries())
          ranges[start + index] = own.concat(ranges[start + index] ?? []);
      }
    }
    return ranges;
  };
}
