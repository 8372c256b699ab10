interface State<Value> {
  next: Map<string, State<Value>>;
  /** The longest proper suffix of this state's words that some phrase begins with. */
  fallback?: State<Value>;
  /** The phrases that end here, the longest first. */
  ends: { length: number; value: Value }[];
}

const newState = <Value>(): State<Value> => ({ next: new Map(), ends: [] });

/**
 * Aho-Corasick over words rather than characters, so that "cat" is not found in "category". The result finds
 * the phrases in a list of words, leaving out one that lies within a longer.
 */
export function createMatcher<Value>(phrases: Iterable<[string[], Value]>): (words: string[]) => Value[] {
  const root = newState<Value>();
  for (const [words, value] of phrases) {
    let state = root;
    for (const word of words) {
      const next = state.next.get(word) ?? newState();
      state.next.set(word, next);
      state = next;
    }
    if (state !== root) state.ends.push({ length: words.length, value });
  }
  const step = (from: State<Value> | undefined, word: string): State<Value> => {
    let state = from;
    while (state && !state.next.has(word)) state = state.fallback;
    return state?.next.get(word) ?? root;
  };
  const queue = [root];
  for (const state of queue) {
    for (const [word, next] of state.next) {
      next.fallback = step(state.fallback, word);
      if (next.ends.length === 0) next.ends = next.fallback.ends;
      queue.push(next);
    }
  }

  return (words) => {
    const found: { start: number; values: Value[] }[] = [];
    let state = root;
    for (const [index, word] of words.entries()) {
      state = step(state, word);
      const [longest] = state.ends;
      if (!longest) continue;
      const start = index + 1 - longest.length;
      while ((found.at(-1)?.start ?? -1) >= start) found.pop();
      found.push({ start, values: state.ends.map(({ value }) => value) });
    }
    return [...new Set(found.flatMap(({ values }) => values))];
  };
}
