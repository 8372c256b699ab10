import type { TextResult } from "@isoglot/library/internal";
import { textOn, textSettings } from "@isoglot/library/internal";
import { IsoglotError, messageOf } from "@isoglot/model";
import { resolveFormat, type Session } from "@isoglot/pipeline";
import { recordRun } from "@isoglot/project/history";
import type { Service } from "@isoglot/queue";
import { checkOrder, countReport, historyOf, type OrderRequest, withOrderSession } from "@isoglot/queue";
import { KEYS, type Owner } from "@isoglot/queue/redis";
import { draftHistory } from "./draft-history.js";

/** Text is translated in the API's own process, so there is little of it. More goes in a file. */
export const MOST_CHARACTERS = 100_000;
const MOST_TEXTS = 1000;

export function checkTextSize(texts: readonly string[]): number {
  const characters = texts.reduce((sum, text) => sum + text.length, 0);
  if (characters <= MOST_CHARACTERS && texts.length <= MOST_TEXTS) return characters;
  throw new IsoglotError(
    "limit-exceeded",
    `A request holds at most ${MOST_CHARACTERS} characters in ${MOST_TEXTS} texts. Upload more as a file.`,
  );
}

/** A text in the form that the engine is to read, and the way back from that form. */
export interface Framed {
  text: string;
  unframe(translated: string): string;
}

interface TextRequest extends OrderRequest {
  draft?: string;
  frame?(text: string): Framed;
  /** Throw `unavailable` when the provider is down, rather than leave part of a text untranslated. */
  stopOnOutage?: boolean;
}

const unframed = (text: string): Framed => ({ text, unframe: (translated) => translated });

/** Translates at once, with no queue. There is a result for each text in each language, in that order. */
export async function translateTexts(
  service: Service,
  owner: Owner,
  texts: readonly string[],
  { draft, frame = unframed, stopOnOutage, ...request }: TextRequest,
  signal: AbortSignal,
): Promise<TextResult[]> {
  const characters = checkTextSize(texts);
  const settings = textSettings(request.settings);
  const checked = await checkOrder(service.settings, { ...request, settings });
  if (resolveFormat(String(settings.format)).binary)
    throw new IsoglotError("usage", "A text needs a text format.");
  const { to } = checked.order;
  const framed = texts.map(frame);
  const translate = async (session: Session, { text, unframe }: Framed) =>
    (await textOn(session, text, { to, signal })).map((result) => ({
      ...result,
      text: unframe(result.text),
    }));
  const { results, style } = await withOrderSession(
    service,
    { ...checked, owner, stopOnOutage },
    async (session) => ({
      results: (await Promise.all(framed.map((text) => translate(session, text)))).flat(),
      style: session.settings.style,
    }),
  );

  const counts = [
    ["INCRBY", KEYS.characters(owner), characters * to.length],
    ...results.flatMap(countReport),
  ];
  const history = historyOf(service, owner);
  const runs = to.map((language) => {
    const reports = results.filter((result) => result.to === language);
    const result = reports.map(({ text }) => text).join("\n");
    return recordRun(draft ? draftHistory(history, draft) : history, {
      type: "text",
      source: texts.join("\n"),
      result,
      style,
      reports,
    });
  });
  const counting = service.redis.pipeline(counts.map((command) => ["call", ...command])).exec();
  // A translation that is made and paid for is not held back for the sake of the books.
  await Promise.all([counting, ...runs]).catch((error: unknown) =>
    service.log.warn({ cause: messageOf(error) }, "A text is not in the history"),
  );
  return results;
}
