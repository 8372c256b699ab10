/**
 * Works out each result once for all the arguments that have the same key. A service meets ever more of them, so
 * everything is forgotten when the keys together have `mostCharacters`.
 */
export function remembering<Args extends unknown[], Result>(
  mostCharacters: number,
  keyOf: (...args: Args) => string,
  workOut: (...args: Args) => Result,
): (...args: Args) => Result {
  const known = new Map<string, Result>();
  let characters = 0;
  return (...args) => {
    const key = keyOf(...args);
    const found = known.get(key);
    if (found !== undefined || known.has(key)) return found as Result;
    if (characters >= mostCharacters) {
      known.clear();
      characters = 0;
    }
    const result = workOut(...args);
    known.set(key, result);
    characters += key.length;
    return result;
  };
}
