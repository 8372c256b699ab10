// Translates a file with the memory in the data folder. With "exact", that memory has no index of near matches.
import { readFileSync } from "node:fs";
import { mergeSettings } from "@isoglot/model";
import { inMemory, runDocument, withSession } from "@isoglot/pipeline";
import { SqliteMemory } from "../packages/translator/dist/memory/sqlite-store.js";

const [name, url, mode] = process.argv.slice(2);
const memory = Object.assign(new SqliteMemory(), mode === "exact" && { near: undefined });
const settings = mergeSettings({ provider: "openai", base_url: url, model: "test-model", from: "en" });
await withSession({ settings, memory }, (session) =>
  Promise.all(runDocument(session, { name, bytes: readFileSync(name) }, { targets: ["de"], open: inMemory })),
);
await memory.close();
