// Every `sh` and `js` block of the manual is run, in order, in a folder that holds the examples. A block marked
// `sh skip` needs something that a test cannot have; one marked `sh serve` starts the service for those after it.
import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { loadConfig } from "@isoglot/library";
import { ERROR_CODES, SETTINGS_BY_KEY, WARNING_CODES } from "@isoglot/model";
import { describe, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";
import { createCluster } from "../support/service.mjs";
import { respond } from "../tools/llm.js";

const read = (page) => readFileSync(join(ROOT, page), "utf8");
const inDocs = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", ...inDocs.map((name) => `docs/${name}`)];

function blocksOf(page) {
  const fences = [...read(page).matchAll(/^```(\w*) ?(\w*)\n(.*?)^```$/gms)];
  return fences.map(([, language, mark, code]) => ({ language, mark, code }));
}

const isRun = ({ language, mark }) => ["sh", "js"].includes(language) && mark !== "skip";

test.each(PAGES.filter((page) => blocksOf(page).some(isRun)))(
  "the examples of %s work",
  { timeout: 400_000 },
  async (page) => {
    const llm = await startLlmServer({ respond });
    const cluster = createCluster({
      OPENAI_API_KEY: "a-key-for-the-manual",
      OPENAI_BASE_URL: llm.url,
      ISOGLOT_AUDIO_WHISPER_MODEL: "tiny",
      ISOGLOT_AUDIO_TTS: "espeak",
      PATH: `${join(ROOT, "node_modules/.bin")}:${process.env.PATH}`,
    });
    onTestFinished(() => cluster.close().then(llm.close));
    const { home: cwd, env } = cluster;
    cpSync(join(ROOT, "examples"), join(cwd, "examples"), {
      recursive: true,
      filter: (path) => !path.includes("_translated"),
    });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(join(ROOT, "packages/library"), join(cwd, "node_modules/isoglot"));

    let url = "";
    for (const { language, mark, code } of blocksOf(page).filter(isRun)) {
      if (mark === "serve") {
        ({ url } = await cluster.serve(code.trim().split(" ").slice(2)));
        continue;
      }
      const script = code
        .replaceAll("http://127.0.0.1:11223", url)
        .replaceAll("npm start --", "isoglot")
        .replace(/^npm test.*/m, "");
      const command =
        language === "sh"
          ? ["bash", ["-eo", "pipefail", "-c", script]]
          : ["node", ["--input-type=module", "-e", script]];
      const running = promisify(execFile)(...command, { cwd, env, maxBuffer: 2 ** 26 });
      running.child.stdin.end();
      await expect(running).resolves.toBeDefined();
    }
  },
);

test("the settings page's sample files load", async () => {
  const cluster = createCluster();
  onTestFinished(() => cluster.close());
  for (const { language, code } of blocksOf("docs/settings.md")) {
    const file = join(cluster.home, `sample.${language}`);
    writeFileSync(file, code);
    expect((await loadConfig({ file })).settings.to).toEqual(["fr", "de"]);
  }
});

describe("the manual is whole", () => {
  test("every error and warning has its row", () => {
    const page = read("docs/errors.md");
    expect(
      [...ERROR_CODES, ...Object.keys(WARNING_CODES)].filter((code) => !page.includes(`\`${code}\``)),
    ).toEqual([]);
  });

  test("the table of settings is the product's own (`npm test -- docs -u` rewrites it)", async () => {
    const code = (text) => `\`${text}\``;
    const rows = [...SETTINGS_BY_KEY].map(
      ([key, { help, flags = [], env = [], choices, remote, default: usual }]) => [
        code(key) + (remote ? " •" : ""),
        [...flags.map((flag) => flag.split(" ")[0]), ...env].map(code).join(" "),
        (choices ? `${help} (${choices.join(", ")})` : help).replaceAll("|", "\\|"),
        usual === undefined ? "" : code(usual),
      ],
    );
    const table = [["Key", "Flag or variable", "What it does", "Default"], Array(4).fill("---"), ...rows];
    const [prose] = read("docs/settings.md").split("| Key |");
    await expect(prose + table.map((row) => `| ${row.join(" | ")} |\n`).join("")).toMatchFileSnapshot(
      join(ROOT, "docs/settings.md"),
    );
  });

  test.each(PAGES)("the links of %s lead somewhere", (page) => {
    const prose = read(page).replace(/^```.*?^```$|`[^`\n]*`/gms, "");
    const targets = [...prose.matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });
});
