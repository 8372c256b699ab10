import { basename } from "node:path";
import { parseArgs } from "node:util";
import { mergeSettings, resolveLanguage, SETTINGS_BY_KEY, toIsoglotError } from "@isoglot/model";
import { extractDocument, translateDocument } from "@isoglot/pipeline/document";
import { withSession } from "@isoglot/pipeline/session";
import { readBytes, writeAtomically } from "@isoglot/platform/files";

const options: Record<string, { type: "string" | "boolean" }> = {
  out: { type: "string" },
  json: { type: "boolean" },
};
const keys = new Map<string, string>();
for (const [key, { flags, type }] of SETTINGS_BY_KEY) {
  const flag = flags?.at(-1)?.slice(2).split(" ")[0];
  if (flag) options[flag] = { type: type === "boolean" ? "boolean" : "string" };
  if (flag) keys.set(flag, key);
}
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const given = Object.entries(values).filter(([flag]) => keys.has(flag));
const settings = mergeSettings(
  Object.fromEntries(given.map(([flag, value]) => [keys.get(flag), !flag.startsWith("no-") && value])),
);
await withSession({ settings }, async (session) => {
  const path = positionals.at(-1) ?? "";
  const source = { bytes: await readBytes(path), name: basename(path) };
  const targets = (settings.to ?? []).map(resolveLanguage);
  const document = await extractDocument(session, source, { targets });
  if (positionals[0] === "extract")
    return console.log(JSON.stringify({ ...document, layout: undefined }, null, 2));
  const { report, bytes } = await translateDocument(session, source, document, targets[0] ?? "en");
  await writeAtomically(String(values.out), bytes);
  console.log(JSON.stringify(report, null, 2));
  process.exitCode = report.status === "partial" ? 3 : 0;
}).catch((error) => {
  console.error(toIsoglotError(error));
  process.exitCode = 1;
});
