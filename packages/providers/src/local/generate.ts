import { IsoglotError } from "@isoglot/model";
import type { Model } from "./load-model.js";
import type { Steering } from "./routes.js";

/** Rows go through a model together for much less than each would cost alone. */
const TOKENS_AT_ONCE = 400;
const ROWS_AT_ONCE = 16;
/** The positions that these models have. */
const MOST_TOKENS = 510;

/** An answer longer than this is a model that repeats itself. */
const roomFor = (inputTokens: number) => Math.min(3 * inputTokens + 16, MOST_TOKENS);

function idsOf({ vocabulary }: Model, token: string | undefined): number[] {
  if (token === undefined) return [];
  const id = vocabulary.get(token);
  if (id === undefined) throw new IsoglotError("unsupported-language", `The model has no token ${token}.`);
  return [id];
}

const encode = ({ tokenizer }: Model, text: string) => tokenizer.encode(text, { add_special_tokens: false });

/** A character that a model has no token for would vanish from its answer. */
export function canRead(model: Model, text: string): boolean {
  return !encode(model, text).includes(model.tokenizer.unk_token_id);
}

/** Rows of nearly equal length, so that little is padding. */
function* batchesOf<Row extends { ids: number[] }>(rows: readonly Row[]): Generator<Row[]> {
  let batch: Row[] = [];
  for (const row of rows.toSorted((a, b) => a.ids.length - b.ids.length)) {
    const isFull = batch.length === ROWS_AT_ONCE || (batch.length + 1) * row.ids.length > TOKENS_AT_ONCE;
    if (isFull && batch.length > 0) {
      yield batch;
      batch = [];
    }
    batch.push(row);
  }
  if (batch.length > 0) yield batch;
}

async function answer(model: Model, rows: number[][], firstToken: number | undefined, signal: AbortSignal) {
  const { tokenizer, network, tensorOf } = model;
  const width = Math.max(...rows.map((ids) => ids.length));
  const padded = (row: number[], filler: number) => [...row, ...Array(width - row.length).fill(filler)];
  // Some decoders start with the token that also ends an answer.
  const endOf = (ids: bigint[]) => ids.indexOf(BigInt(tokenizer.eos_token_id), 1);
  const output = await network.generate({
    input_ids: tensorOf(rows.map((ids) => padded(ids, tokenizer.pad_token_id))),
    attention_mask: tensorOf(rows.map((ids) => padded(Array(ids.length).fill(1), 0))),
    max_new_tokens: roomFor(width),
    num_beams: 1,
    do_sample: false,
    // An unknown token would be a hole in a word, so the model has to put it another way.
    bad_words_ids: [[tokenizer.unk_token_id], [tokenizer.pad_token_id]],
    forced_bos_token_id: firstToken ?? null,
    // It would make an answer that ran out of room look finished.
    forced_eos_token_id: null,
    // The library's own rule waits for every row to end at the same step.
    stopping_criteria: [(sequences: bigint[][]) => sequences.map((ids) => signal.aborted || endOf(ids) > 0)],
  });
  signal.throwIfAborted();
  return output.tolist().map((ids) => {
    if (endOf(ids) < 0) return undefined;
    const words = ids.slice(firstToken === undefined ? 1 : 2, endOf(ids)).map(Number);
    if (words.length === 0) return undefined;
    return tokenizer.decode(words, { skip_special_tokens: true, clean_up_tokenization_spaces: false }).trim();
  });
}

/** Translates plain sentences. One that the model could not finish has no entry. */
export async function generate(
  model: Model,
  { prefix = "", inputToken, outputToken }: Steering,
  sentences: readonly string[],
  signal: AbortSignal,
): Promise<Map<string, string>> {
  // The tokenizer would cut a language's token to pieces if it came as text.
  const [lead, [firstToken]] = [idsOf(model, inputToken), idsOf(model, outputToken)];
  const rows = [...new Set(sentences)]
    .map((text) => ({ text, ids: [...lead, ...encode(model, prefix + text), model.tokenizer.eos_token_id] }))
    .filter(({ ids }) => ids.length <= MOST_TOKENS);
  const translations = new Map<string, string>();
  for (const batch of batchesOf(rows)) {
    const inputs = batch.map(({ ids }) => ids);
    const answers = await answer(model, inputs, firstToken, signal);
    for (const [index, { text }] of batch.entries()) {
      if (answers[index]) translations.set(text, answers[index]);
    }
  }
  return translations;
}
