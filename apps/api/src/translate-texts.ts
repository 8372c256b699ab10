import { IsoglotError, messageOf } from "@isoglot/model";
import { extractDocument, translateDocument } from "@isoglot/pipeline/document";
import { resolveFormat } from "@isoglot/pipeline/formats/table";
import { recordRun } from "@isoglot/pipeline/history/entry";
import type { TextResult } from "@isoglot/pipeline/library";
import type { Session } from "@isoglot/pipeline/session";
import { withOrderSession } from "@isoglot/queue/order-session";
import { checkOrder, type OrderRequest } from "@isoglot/queue/orders";
import { KEYS, type Owner } from "@isoglot/queue/redis/keys";
import type { Service } from "@isoglot/queue/service";
import { historyOf } from "@isoglot/queue/shared/history";
import { countReport } from "@isoglot/queue/shared/totals";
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

async function translateOne(session: Session, text: string, targets: string[], signal: AbortSignal) {
  // The pipeline refuses an empty file, but an empty string is a fair thing to translate.
  const source = { bytes: Buffer.from(text || " ") };
  const document = await extractDocument(session, source, { targets, signal });
  return Promise.all(
    targets.map(async (to): Promise<TextResult> => {
      const { report, bytes } = await translateDocument(session, source, document, to, { signal });
      return { ...report, text: text && Buffer.from(bytes).toString() };
    }),
  );
}

/** Translates at once, with no queue. There is a result for each text in each language, in that order. */
export async function translateTexts(
  service: Service,
  owner: Owner,
  texts: readonly string[],
  { draft, ...request }: OrderRequest & { draft?: string },
  signal: AbortSignal,
): Promise<TextResult[]> {
  const characters = checkTextSize(texts);
  const settings = {
    ...request.settings,
    format: request.settings?.format ?? "text/plain",
    encoding: "utf-8",
  };
  const checked = await checkOrder(service.settings, { ...request, settings });
  if (resolveFormat(String(settings.format)).binary)
    throw new IsoglotError("usage", "A text needs a text format.");
  const { to } = checked.order;
  const { results, style } = await withOrderSession(service, { ...checked, owner }, async (session) => ({
    results: (await Promise.all(texts.map((text) => translateOne(session, text, to, signal)))).flat(),
    style: session.settings.style,
  }));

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
