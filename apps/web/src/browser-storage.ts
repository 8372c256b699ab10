/** What the page keeps in the browser. A browser may refuse storage or be full; the page then works without. */
type Shelf = "localStorage" | "sessionStorage";

const PREFIX = "isoglot.v1.";

export function recall<Value>(name: string, shelf: Shelf = "localStorage"): Value | undefined {
  try {
    return JSON.parse(window[shelf].getItem(PREFIX + name) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` forgets it. */
export function remember(name: string, value: unknown, shelf: Shelf = "localStorage"): void {
  try {
    if (value === undefined) window[shelf].removeItem(PREFIX + name);
    else window[shelf].setItem(PREFIX + name, JSON.stringify(value));
  } catch {
    // It then lasts as long as the page does.
  }
}

export function recallAll<Value>(start: string): Value[] {
  try {
    const keys = Object.keys(window.localStorage).filter((key) => key.startsWith(PREFIX + start));
    return keys.flatMap((key) => recall<Value>(key.slice(PREFIX.length)) ?? []);
  } catch {
    return [];
  }
}
