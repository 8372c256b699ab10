import { readdirSync } from "node:fs";
import { join } from "node:path";
import { startLlmServer } from "../../test/support/llm-server.mjs";
import { honouringBudgets } from "../../test/support/longer-answers.mjs";
import { CLI, corpus, measure } from "../measure.mjs";

const GROWTH = 1.3;
/** For a second LLM, which can put things a quarter more briefly and no more. */
const LEAST_SHARE = 0.75;

async function translateDecks(cwd, name, flags, leastShare) {
  const decks = readdirSync(corpus("pptx")).filter((file) => file.endsWith(".pptx"));
  const server = await startLlmServer({ answer: honouringBudgets(GROWTH, leastShare) });
  try {
    const files = decks.map((file) => corpus("pptx", file));
    const options = ["--from", "en", "--to", "de", "--no-memory", "--json", "--out", join(cwd, name)];
    const args = [CLI, ...files, ...options, ...server.flags, ...flags];
    const { stdout } = await measure(process.execPath, args, { cwd, allowFailure: true });
    const warnings = JSON.parse(stdout).files.flatMap(({ report }) => report?.warnings ?? []);
    const fitted = warnings.filter(({ code }) => code === "text-shrunk" || code === "text-overflow");
    const isAgain = ({ note }) => note?.includes("too long to fit");
    const sent = server.requests.flatMap(({ segments }) => segments);
    const again = sent.filter(isAgain);
    return {
      decks: decks.length,
      shrunk: fitted.length,
      small: fitted.filter(({ code, scale }) => code === "text-overflow" || scale < 0.9).length,
      requests: server.requests.length,
      sent: sent.length - again.length,
      sentAgain: again.length,
    };
  } finally {
    await server.close();
  }
}

export default async function* rows(cwd) {
  const before = await translateDecks(cwd, "as-translated", ["--no-shorten"]);
  const after = await translateDecks(cwd, "shortened", []);
  const fewer = (key) => `${Math.round(100 * (1 - after[key] / before[key]))}% fewer`;
  yield {
    figure: `${after.decks} decks, translations 30% longer: shapes or sets of like shapes that are shrunk or overflow`,
    ours: String(after.shrunk),
    baseline: `\`--no-shorten\`: ${before.shrunk}`,
    result: fewer("shrunk"),
    target: "at most half",
    met: after.shrunk * 2 <= before.shrunk,
  };
  yield {
    figure: "Of those: under 90% of their size, or overflowing",
    ours: String(after.small),
    baseline: `\`--no-shorten\`: ${before.small}`,
    result: fewer("small"),
  };
  yield {
    figure: "In that run: requests, the further ones all in one round",
    ours: `${after.requests}, with ${after.sentAgain} of ${after.sent} segments sent again`,
    baseline: `\`--no-shorten\`: ${before.requests}`,
    result: `${(after.requests / before.requests).toFixed(1)}×`,
  };
  const limited = await translateDecks(cwd, "limited", [], LEAST_SHARE);
  yield {
    figure:
      "With an LLM that shortens by no more than a quarter: shrunk or overflowing, and of those under 90%",
    ours: `${limited.shrunk} and ${limited.small}`,
    baseline: `\`--no-shorten\`: ${before.shrunk} and ${before.small}`,
  };
}
