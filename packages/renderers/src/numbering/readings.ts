import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { describeLanguage, needsRemoteReading } from "@isoglot/model";
import { CHINESE_READINGS, JAPANESE_READINGS, KOREAN_READINGS } from "@isoglot/page/packs";
import type { Pack, PackOptions } from "@isoglot/platform/packs";
import { ensurePack } from "@isoglot/platform/packs";

type Romaniser = (text: string) => string;
type Loader = (require: NodeJS.Require, folder: string) => Promise<Romaniser> | Romaniser;

interface Token {
  surface_form: string;
  pos: string;
  pos_detail_1: string;
  reading?: string;
  pronunciation?: string;
}

const NOT_LATIN = /[^\P{L}\p{sc=Latin}\p{sc=Common}]/u;

interface Tokenizer {
  tokenize(text: string): Token[];
}

const tokenizers = new Map<string, Promise<Tokenizer>>();

function tokenizerIn(folder: string) {
  const kuromoji = createRequire(join(folder, "index.js"))("kuromoji");
  const builder = kuromoji.builder({ dicPath: join(folder, "node_modules/kuromoji/dict") });
  const tokenizer =
    tokenizers.get(folder) ?? (promisify(builder.build.bind(builder))() as Promise<Tokenizer>);
  tokenizers.set(folder, tokenizer);
  return tokenizer;
}

export async function openJapaneseDictionary(options: PackOptions) {
  return tokenizerIn(await ensurePack(JAPANESE_READINGS, options));
}

const loadJapanese: Loader = async (require, folder) => {
  const tokenizer = await tokenizerIn(folder);
  const { toRomaji }: { toRomaji: Romaniser } = require("wanakana");
  const wordOf = ({ surface_form, pos, pos_detail_1, reading, pronunciation }: Token) => {
    // The particles は and へ are not said as they are spelt.
    const kana = (pos === "助詞" ? pronunciation : reading) ?? surface_form;
    const isEnding =
      (pos === "助動詞" && !/^(です|でし|だ)$/.test(surface_form)) || /^(接尾|接続助詞)$/.test(pos_detail_1);
    return isEnding ? kana : ` ${kana}`;
  };
  return (text) => toRomaji(tokenizer.tokenize(text).map(wordOf).join("").replace(/ッ /g, "ッ"));
};

const loadChinese: Loader = (require) => {
  // The dictionary that tells a character's readings apart is in simplified characters.
  const simplify: Romaniser = require("opencc-js").Converter({ from: "t", to: "cn" });
  const { pinyin }: { pinyin(text: string, options: object): string } = require("pinyin-pro");
  return (text) => pinyin(simplify(text), { nonZh: "consecutive" });
};

const loadKorean: Loader = (require) => {
  const { romanize }: { romanize: Romaniser } = require("es-hangul");
  return (text) => text.replace(/[가-힣]+/g, (word) => romanize(word));
};

const loaded = new Map<Pack, Promise<Romaniser>>();

async function romaniserFrom(pack: Pack, load: Loader, options: PackOptions): Promise<Romaniser> {
  const folder = await ensurePack(pack, options);
  const romaniser =
    loaded.get(pack) ?? Promise.resolve(load(createRequire(join(folder, "index.js")), folder));
  loaded.set(pack, romaniser);
  return romaniser;
}

function dictionaryFor(text: string, language: string | undefined): [Pack, Loader] | undefined {
  if (/\p{sc=Hangul}/u.test(text)) return [KOREAN_READINGS, loadKorean];
  if (/[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(text)) return [JAPANESE_READINGS, loadJapanese];
  if (!/\p{sc=Han}/u.test(text)) return undefined;
  const isJapanese = language && describeLanguage(language).base === "ja";
  return isJapanese ? [JAPANESE_READINGS, loadJapanese] : [CHINESE_READINGS, loadChinese];
}

/** How a text sounds, in Latin script. Nothing for one that is in Latin script, or that only an LLM can voice. */
export async function readingOf(text: string, language: string | undefined, options: PackOptions) {
  if (!NOT_LATIN.test(text) || needsRemoteReading(text)) return undefined;
  const dictionary = dictionaryFor(text, language);
  const romanised = dictionary ? (await romaniserFrom(...dictionary, options))(text) : text;
  const { default: anyAscii } = await import("any-ascii");
  return romanised
    .replace(/[^\p{sc=Latin}\p{M}\0-\x7f]+/gu, (rest) => anyAscii(rest))
    .replace(/\s+/g, " ")
    .replace(/ (?=[,.!?:;)\]])|(?<=[([]) /g, "")
    .trim();
}
