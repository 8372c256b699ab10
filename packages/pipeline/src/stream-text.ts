import { IsoglotError, type Translations } from "@isoglot/model";
import { decodeText } from "@isoglot/platform/text-encoding";
import {
  type DocumentOptions,
  type ExtractedDocument,
  renderDocument,
  type TranslatedDocument,
  translateDocument,
} from "./document.js";
import type { Source } from "./formats/detect.js";
import type { Session } from "./session.js";

/** Formats in which a later translation never changes the text before it. */
const STREAMED_MIMES = ["text/plain", "text/markdown", "text/mdx"];

function commonStart(first: string, second: string): string {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return first.slice(0, first.lastIndexOf("\n", length - 1) + 1);
}

/** Translates a document, and gives `onText` the output piece by piece, in order, as its lines become final. */
export async function streamDocument(
  session: Session,
  source: Source,
  document: ExtractedDocument,
  to: string,
  { onText, ...options }: DocumentOptions & { onText: (text: string) => void },
): Promise<TranslatedDocument> {
  if (!STREAMED_MIMES.includes(document.mime)) {
    throw new IsoglotError(
      "usage",
      `Only plain text and Markdown can be streamed, and this is ${document.mime}.`,
    );
  }
  const arrived: Translations = {};
  let sent = 0;
  let shown = 0;
  let flushing = Promise.resolve();
  const emit = (text: string) => {
    if (text.length > sent) onText(text.slice(sent));
    sent = Math.max(sent, text.length);
  };
  const render = async (translations: Translations) =>
    decodeText((await renderDocument(session, source, document, { to, translations })).bytes).text;

  /** What is final is what stays the same whatever the first missing translation turns out to be. */
  async function flush(): Promise<void> {
    const index = document.segments.findIndex(({ id }) => !arrived[id]);
    const next = document.segments[index];
    if (!next || index <= shown) return;
    shown = index;
    const ready = { ...arrived };
    emit(
      commonStart(
        await render(ready),
        await render({ ...ready, [next.id]: { text: `X${next.text}`, origin: "provider" } }),
      ),
    );
  }

  const result = await translateDocument(session, source, document, to, {
    ...options,
    streaming: true,
    onTranslation(segment, translation) {
      arrived[segment.id] = translation;
      // A draft that cannot be rendered only delays the text; the final render reports what is wrong.
      flushing = flushing.then(flush).catch(() => undefined);
    },
  }).finally(() => flushing);
  emit(decodeText(result.bytes).text);
  return result;
}
