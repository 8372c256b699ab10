import { mergeSettings } from "@isoglot/model";
import { extractDocument, runDocument, withSession } from "@isoglot/pipeline";

const sourceOf = (name, content) => ({
  name,
  bytes: typeof content === "string" ? Buffer.from(content) : content,
});

export function extract(name, content, { targets = [], ...settings } = {}) {
  return withSession({ settings: mergeSettings(settings) }, (session) =>
    extractDocument(session, sourceOf(name, content), { targets, detectLanguage: false }),
  );
}

/** Runs one file through the whole pipeline. Further options are settings. */
export function translate(name, content, provider, { to = "nl", ...settings } = {}) {
  const source = sourceOf(name, content);
  return withSession(
    { provider, settings: mergeSettings({ from: "en", memory: false }, settings) },
    async (session) => {
      const result = await translateOn(session, source, to);
      const codes = result.report.warnings.map(({ code }) => code);
      return { ...result, codes, text: Buffer.from(result.bytes).toString("utf8") };
    },
  );
}

/** Takes one source through the engine on a session, and gives the result with the extracted document. */
export async function translateOn(session, source, to) {
  const [result] = runDocument(session, source, {
    targets: [to],
    open: async (_, read) => ({ write: async (translated) => ({ ...translated, document: await read() }) }),
  });
  return result;
}
