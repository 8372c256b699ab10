import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pretendTranslation, startLlmServer, studyLines } from "../../test/support/llm-server.mjs";
import { CLI, corpus, measure, NotMeasured } from "../measure.mjs";
import { namesTerm } from "../synonyms.mjs";

const PEERS = ["jsonai-translator@0.3.1", "@geolonia/yuuhitsu@0.1.14"];
const LANGUAGES = ["fr", "de", "ja"];
const ROUNDS = 5;

const isoglot = (args, cwd) =>
  measure(process.execPath, [CLI, ...args], { cwd, env: { XDG_DATA_HOME: join(cwd, "data") } });
const seconds = (run) => `${run.seconds.toFixed(1)} s`;

/** A peer gets its own text back, which is as long as Isoglot's gibberish and passes its checks. */
function answerPeer({ task, user, body }) {
  if (task?.segments) return undefined;
  return { content: body.response_format ? JSON.stringify(JSON.parse(user.slice(user.indexOf("{")))) : user };
}

const study = (request) => ({
  lines: studyLines(request, (phrase, to) => namesTerm(phrase) && pretendTranslation(phrase, to)),
});

/** What the server saw during one run. The prompt counts its schema too. */
async function watch(server, start) {
  server.requests.length = 0;
  server.studies.length = 0;
  const run = await start();
  const requests = [...server.studies, ...server.requests];
  const total = (size) => requests.reduce((sum, request) => sum + size(request), 0);
  return {
    ...run,
    requests: requests.length,
    segments: server.sent().length,
    prompt: total(
      ({ system, user, body }) =>
        (system + user + (JSON.stringify(body.response_format?.json_schema?.schema) ?? "")).length,
    ),
    reply: total(({ content }) => content.length),
  };
}

/** A peer's time is nearly all waiting, and steady. A third of ours is CPU, which varies on a shared machine. */
async function middleRun(folder, out, translate) {
  const runs = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const made of [out, "data"]) rmSync(join(folder, made), { recursive: true, force: true });
    runs.push(await translate());
  }
  runs.sort((a, b) => a.seconds - b.seconds);
  return { ...runs[ROUNDS >> 1], range: `${runs[0].seconds.toFixed(1)} to ${seconds(runs.at(-1))}` };
}

function installPeers(folder) {
  mkdirSync(folder);
  try {
    execFileSync(
      "npm",
      ["install", "--prefix", ".", "--ignore-scripts", "--no-audit", "--no-fund", ...PEERS],
      { cwd: folder, stdio: "pipe" },
    );
  } catch {
    throw new NotMeasured(`cannot install ${PEERS.join(" and ")}`);
  }
}

const briefRow = (figure, ours, plain) => ({
  figure: `${figure}: prompt characters with the brief`,
  ours: ours.prompt.toLocaleString("en"),
  baseline: `\`--no-brief\`: ${plain.prompt.toLocaleString("en")}`,
  result: `${(ours.prompt / plain.prompt).toFixed(2)}×`,
  target: "at most 1.6×",
  met: ours.prompt <= 1.6 * plain.prompt,
});

async function* localeRows(server, folder) {
  cpSync(corpus("json", "kuma-en.json"), join(folder, "en.json"));
  const config = {
    provider: { name: "openai", model: "test-model", apiKey: "none", baseURL: server.url },
    prompt: { system: "You are a professional translator. Translate to {locale}." },
    input: { base: "./en.json" },
    output: { dir: "./theirs" },
    locales: LANGUAGES,
  };
  writeFileSync(join(folder, "translator.config.json"), JSON.stringify(config));
  const ours = await middleRun(folder, "ours", () =>
    watch(server, () =>
      isoglot(["en.json", "--to", LANGUAGES.join(), "--out", "ours/{locale}.json", ...server.flags], folder),
    ),
  );
  const flags = [...server.flags, "--no-brief", "--no-memory", "--lock-file", "plain.lock"];
  const plain = await watch(server, () =>
    isoglot(["en.json", "--to", LANGUAGES.join(), "--out", "plain/{locale}.json", ...flags], folder),
  );
  const peer = await watch(server, () =>
    measure(process.execPath, ["node_modules/jsonai-translator/dist/cli.js"], { cwd: folder }),
  );
  const figure = "`kuma-en.json` to fr, de and ja";
  yield {
    figure,
    ours: `${seconds(ours)} (${ours.range}), ${ours.requests} requests`,
    baseline: `jsonai-translator 0.3.1: ${seconds(peer)}, ${peer.requests} requests`,
    result: `${(peer.seconds / ours.seconds).toFixed(1)}× faster`,
    target: "at least 4×",
    met: peer.seconds >= 4 * ours.seconds,
  };
  const source =
    Object.values(JSON.parse(readFileSync(join(folder, "en.json"), "utf8"))).join("").length *
    LANGUAGES.length;
  for (const side of ["prompt", "reply"]) {
    yield {
      figure: `${figure} with \`--no-brief\`: ${side} characters per source character`,
      ours: (plain[side] / source).toFixed(2),
      baseline: `jsonai-translator 0.3.1: ${(peer[side] / source).toFixed(2)}`,
      result: `${(plain[side] / peer[side]).toFixed(2)}×`,
      target: "no more",
      met: plain[side] <= peer[side],
    };
  }
  yield briefRow(figure, ours, plain);
}

async function* siteRows(server, folder) {
  cpSync(corpus("docs-site"), join(folder, "site"), { recursive: true });
  execFileSync("chmod", ["-R", "u+w", join(folder, "site")]);
  // Its command line has no setting for the server's address, so the function behind it is called.
  const peerScript = `
    import { OllamaProvider } from "./node_modules/@geolonia/yuuhitsu/dist/provider/ollama.js";
    import { batchTranslate } from "./node_modules/@geolonia/yuuhitsu/dist/tasks/batch-translate.js";
    const provider = new OllamaProvider("test-model", process.argv[2]);
    await batchTranslate({ pattern: "site/*.md", targetLang: "ja", provider, outputDir: "theirs-ja" });`;
  writeFileSync(join(folder, "peer.mjs"), peerScript);
  const translate = () =>
    watch(server, () => isoglot(["site", "--to", "ja", "--out", "ours-ja", ...server.flags], folder));
  const ours = await middleRun(folder, "ours-ja", translate);
  const peer = await watch(server, () =>
    measure(process.execPath, ["peer.mjs", server.url], { cwd: folder }),
  );
  yield {
    figure: "`docs-site` to ja",
    ours: `${seconds(ours)} (${ours.range}), ${ours.requests} requests`,
    baseline: `yuuhitsu 0.1.14: ${seconds(peer)}, ${peer.requests} requests`,
    result: `${(peer.seconds / ours.seconds).toFixed(1)}× faster`,
    target: "at least 12×",
    met: peer.seconds >= 12 * ours.seconds,
  };
  const plainFlags = ["--out", "plain-ja", "--no-brief", "--no-memory", ...server.flags];
  yield briefRow(
    "`docs-site` to ja",
    ours,
    await watch(server, () => isoglot(["site", "--to", "ja", ...plainFlags], folder)),
  );
  const page = join(folder, "site", "routing.md");
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(/(?<=\n\n[A-Z][^\n]{80,})\.(?=\n\n)/, ", as a rule."),
  );
  const again = await translate();
  yield {
    figure: "`docs-site` to ja, after editing one paragraph",
    ours: `${seconds(again)}; requests: ${again.requests}, segments: ${again.segments}`,
    target: "one request with one segment",
    met: again.requests === 1 && again.segments === 1,
  };
}

export default async function* rows(scratch) {
  const folder = join(scratch, "peers");
  installPeers(folder);
  const server = await startLlmServer({ latency: (tokens) => 300 + 2 * tokens, respond: answerPeer, study });
  try {
    yield* localeRows(server, folder);
    yield* siteRows(server, folder);
  } finally {
    await server.close();
  }
}
