import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pretendTranslation } from "../../test/support/llm-server.mjs";
import { BENCH_CACHE, measure, NotMeasured } from "../measure.mjs";

const VERSION = "1.7.9";
export const PEER = `docutranslate ${VERSION}`;
const FOLDER = join(BENCH_CACHE, `docutranslate-${VERSION}`);
const PYTHON = join(FOLDER, "bin", "python");

function install() {
  if (existsSync(join(FOLDER, "bin", "docutranslate"))) return;
  const succeeds = (command, ...args) => spawnSync(command, args).status === 0;
  const isInstalled =
    succeeds("python3", "-m", "venv", FOLDER) &&
    succeeds(PYTHON, "-m", "pip", "install", `docutranslate==${VERSION}`);
  if (!isInstalled) throw new NotMeasured(`${PEER} could not be installed with python3 and pip`);
}

/** Answers its prompt with the translation that Isoglot's gets. Other requests are left to the server. */
export function answerPeer({ user = "" }) {
  const input = /<input>\s*```json(.*)```\s*<\/input>/s.exec(user)?.[1];
  if (!input) return undefined;
  const texts = Object.entries(JSON.parse(input));
  return { json: texts.map(([id, text]) => ({ id, t: pretendTranslation(text, "de") })) };
}

export function runPeer(url, files, out) {
  install();
  const script = fileURLToPath(new URL("./peer.py", import.meta.url));
  return measure(PYTHON, [script, url, out, ...files]);
}
