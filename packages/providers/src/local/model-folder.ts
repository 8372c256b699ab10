import { existsSync } from "node:fs";
import { join } from "node:path";
import { describeLanguage, IsoglotError, listLanguages, messageOf, parseLanguageCode } from "@isoglot/model";
import { readIfExists } from "@isoglot/platform/files";
import type { Catalogue } from "./routes.js";

interface ModelConfig {
  model_type?: string;
  task_specific_params?: Record<string, { prefix?: string }>;
}

interface TokenizerConfig {
  source_lang?: string;
  target_lang?: string;
}

interface Vocabulary {
  added_tokens?: { content: string }[];
  model?: { vocab?: [token: string, score: number][] | Record<string, number> };
}

/** By transformers.js's name for the precision, the ending of the files that have it. The fastest is first. */
const PRECISIONS = { q8: "_quantized", fp32: "" };
const PARTS = ["encoder_model", "decoder_model_merged"];

const unusable = (folder: string, cause: string) =>
  new IsoglotError("invalid-setting", `Cannot translate with the model folder ${folder}: ${cause}.`);

async function readJson<Shape>(folder: string, name: string): Promise<Shape> {
  const bytes = await readIfExists(join(folder, name));
  if (!bytes) throw unusable(folder, `it has no ${name}`);
  try {
    return JSON.parse(bytes.toString()) ?? {};
  } catch (error) {
    throw unusable(folder, `${name} is not valid JSON (${messageOf(error)})`);
  }
}

export function findWeights(folder: string): { precision: string; files: string[] } {
  for (const [precision, ending] of Object.entries(PRECISIONS)) {
    const files = PARTS.map((part) => join(folder, "onnx", `${part}${ending}.onnx`));
    if (files.every((file) => existsSync(file))) return { precision, files };
  }
  throw unusable(folder, `it needs ${PARTS.map((part) => `onnx/${part}.onnx`).join(" and ")}`);
}

/** A token that names a language. */
interface LanguageToken {
  token: string;
  language: string;
}

function languageTokens({ added_tokens = [], model }: Vocabulary, pattern: RegExp): LanguageToken[] {
  const words = Array.isArray(model?.vocab)
    ? model.vocab.map(([token]) => token)
    : Object.keys(model?.vocab ?? {});
  return [...added_tokens.map(({ content }) => content), ...words].flatMap((token) => {
    const language = parseLanguageCode(pattern.exec(token)?.slice(1).join("") ?? "");
    return language ? { token, language } : [];
  });
}

/** The token of this very variant if there is one, and else of the language in the same script. */
function tokenFor(tokens: readonly LanguageToken[], wanted: string): string | undefined {
  const { base, script } = describeLanguage(wanted);
  const same = tokens.filter(({ language }) => {
    const known = describeLanguage(language);
    return known.base === base && known.script === script;
  });
  const named = (tag: string) => same.find(({ language }) => language === tag);
  return (named(wanted) ?? named(base) ?? same[0])?.token;
}

const baseOf = (tag: string) => describeLanguage(tag).base;

/** T5 lists its pairs among its tasks. */
function t5Catalogue(model: string, { task_specific_params: tasks = {} }: ModelConfig): Catalogue {
  return {
    sources: [
      ...new Set(Object.keys(tasks).flatMap((task) => /^translation_(\w+)_to_/.exec(task)?.[1] ?? [])),
    ],
    findStep(from, to) {
      const task = tasks[`translation_${baseOf(from)}_to_${baseOf(to)}`];
      return task && { model, prefix: task.prefix };
    },
  };
}

/** A Marian model for a family of languages takes any source, and a token for its target. */
function marianCatalogue(model: string, config: TokenizerConfig, vocabulary: Vocabulary): Catalogue {
  const [source, target] = [config.source_lang, config.target_lang].map((code) =>
    parseLanguageCode(code ?? ""),
  );
  const tokens = languageTokens(vocabulary, /^>>(\w+)<<$/);
  return {
    sources: source ? [baseOf(source)] : listLanguages().map(({ tag }) => tag),
    findStep(from, to) {
      if (source && baseOf(source) !== baseOf(from)) return undefined;
      const inputToken = tokenFor(tokens, to);
      return inputToken || (target && baseOf(target) === baseOf(to)) ? { model, inputToken } : undefined;
    },
  };
}

/** NLLB (`deu_Latn`) and M2M-100 (`__de__`) translate between any two languages that they have tokens for. */
function manyToManyCatalogue(model: string, vocabulary: Vocabulary): Catalogue {
  const tokens = languageTokens(vocabulary, /^([a-z]{3}_[A-Z][a-z]{3})$|^__([a-z]{2,3})__$/);
  return {
    sources: [...new Set(tokens.map(({ language }) => baseOf(language)))],
    findStep(from, to) {
      const [inputToken, outputToken] = [tokenFor(tokens, from), tokenFor(tokens, to)];
      return inputToken && outputToken ? { model, inputToken, outputToken } : undefined;
    },
  };
}

/** What the model in a folder translates, by its own files. */
export async function readCatalogue(folder: string): Promise<Catalogue> {
  const config = await readJson<ModelConfig>(folder, "config.json");
  const tokenizer = await readJson<TokenizerConfig>(folder, "tokenizer_config.json");
  const vocabulary = await readJson<Vocabulary>(folder, "tokenizer.json");
  if (config.model_type === "t5") return t5Catalogue(folder, config);
  if (config.model_type === "marian") return marianCatalogue(folder, tokenizer, vocabulary);
  if (config.model_type === "m2m_100") return manyToManyCatalogue(folder, vocabulary);
  throw unusable(folder, `it holds a "${config.model_type}" model, and not Marian, T5, NLLB or M2M-100`);
}
