import { mergeSettings } from "@isoglot/model";
import { extractDocument, translateDocument } from "@isoglot/pipeline/document";
import { withSession } from "@isoglot/pipeline/session";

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
      const document = await extractDocument(session, source, { targets: [to] });
      const result = await translateDocument(session, source, document, to);
      const codes = result.report.warnings.map(({ code }) => code);
      return { ...result, document, codes, text: Buffer.from(result.bytes).toString("utf8") };
    },
  );
}
