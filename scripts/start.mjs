// `npm start -- ARGUMENTS`: sets up whatever those arguments need, then runs the CLI with them.
import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { CLI, ensureBuilt, step } from "./setup.mjs";
import { ensureSystemPackages } from "./system-packages.mjs";

const args = process.argv.slice(2);
// npm starts scripts in the project's root; paths on the command line are relative to where the user is.
process.chdir(process.env.INIT_CWD ?? ".");
const environment = `${Object.entries(process.env)
  .map(([name, value]) => `${name}=${value}`)
  .join("\n")}\n${existsSync(".env") ? readFileSync(".env", "utf8") : ""}`;
const mentions = (pattern) => args.some((arg) => pattern.test(arg));

function needsOfArguments() {
  return [
    args[0] === "serve" && !/^REDIS_URL=./m.test(environment) && ["redis"],
    mentions(/\.(mp3|wav|m4a|flac|ogg|oga|opus|mp4|mkv|mov|webm)$/i) && [
      "ffmpeg",
      "espeak",
      "cmake",
      "compiler",
    ],
    mentions(/\.(doc|rtf)$/i) && ["writer"],
    mentions(/\.xls$/i) && ["calc"],
    mentions(/\.ppt$/i) && ["impress"],
  ].flatMap((needs) => needs || []);
}

function needsOfflineEngine() {
  const translates = ["serve", "sync"].includes(args[0]) || mentions(/^(-l|--to|--lang)(=|$)/);
  const hasEngine =
    mentions(/^(-m|--model|--provider|--base-url|-k|--key|--remote)(=|$)/) ||
    /^((OPENAI|GEMINI|GOOGLE|ANTHROPIC)_API_KEY|ISOGLOT_(PROVIDER|MODEL))=./m.test(environment);
  return mentions(/^(--\w+=)?apertium$/) || (translates && !hasEngine);
}

ensureBuilt();
if (!args.includes("--offline")) {
  const unmet = ensureSystemPackages([...needsOfArguments(), ...(needsOfflineEngine() ? ["apertium"] : [])]);
  if (unmet.includes("apertium")) {
    const { isLocalSetUp } = await import("@isoglot/platform/onnx");
    if (!isLocalSetUp()) {
      console.error("There is no Apertium package here, so the local neural engine is set up instead.");
      step(process.execPath, [CLI, "setup", "local"]);
    }
  }
}
await import(pathToFileURL(CLI).href);
