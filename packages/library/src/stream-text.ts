import { IsoglotError, type Translations } from "@isoglot/model";
import type { Session, Source } from "@isoglot/pipeline";
import {
  type Destination,
  type ExtractedDocument,
  type Route,
  renderDocument,
  type TranslatedDocument,
} from "@isoglot/pipeline";
import { decodeText } from "@isoglot/text/encoding";

/** Formats in which a later translation never changes the text before it. */
const STREAMED_MIMES = ["text/plain", "text/markdown", "text/mdx"];

function commonStart(first: string, second: string): string {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return first.slice(0, first.lastIndexOf("\n", length - 1) + 1);
}

/** Gives `onText` the output piece by piece, in order, as its lines become final. */
function streamOne(
  session: Session,
  source: Source,
  document: ExtractedDocument,
  to: string,
  onText: (text: string) => void,
): Destination<Uint8Array, TranslatedDocument> {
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

  return {
    streaming: true,
    onTranslation(segment, translation) {
      arrived[segment.id] = translation;
      // A draft that cannot be rendered only delays the text; the final render reports what is wrong.
      flushing = flushing.then(flush).catch(() => undefined);
    },
    async write(result) {
      await flushing;
      emit(decodeText(result.bytes).text);
      return result;
    },
  };
}

/** Destinations that stream, one language after another. Those after one that fails never begin. */
export function streamingTo(
  onText: (text: string, to: string) => void,
  session: Session,
  source: Source,
): Route<Uint8Array, TranslatedDocument>["open"] {
  let lastTurn = Promise.resolve();
  return async (to, document) => {
    const turn = lastTurn;
    let endTurn = () => {};
    lastTurn = new Promise((resolve) => {
      endTurn = resolve;
    });
    await turn;
    const stream = streamOne(session, source, await document(), to, (text) => onText(text, to));
    return { ...stream, write: (result) => Promise.resolve(stream.write(result)).finally(endTurn) };
  };
}
