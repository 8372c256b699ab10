import { recall, remember } from "../browser-storage";
import { createStore } from "../store";

export const apiKey = createStore(recall<string>("key", "sessionStorage") ?? recall<string>("key"));

/** Set while requests wait for a key. `refused` says that the last one was wrong. */
export const keyRequest = createStore<{ refused: boolean } | undefined>(undefined);

let waiting: (() => void)[] = [];

/** Resolves once there is another key to try than the one that was turned down. */
export function waitForKey(tried: string | undefined): Promise<void> {
  if (tried !== apiKey.get()) return Promise.resolve();
  keyRequest.set({ refused: tried !== undefined });
  return new Promise((resolve) => waiting.push(resolve));
}

function keepKey(key: string | undefined, isLasting: boolean): void {
  remember("key", key, "sessionStorage");
  remember("key", isLasting ? key : undefined);
}

export function giveKey(key: string, isLasting: boolean): void {
  keepKey(key, isLasting);
  apiKey.set(key);
  keyRequest.set(undefined);
  for (const resume of waiting) resume();
  waiting = [];
}

/** The page is loaded afresh, so that nothing of the key's owner stays on it. */
function signOut(): void {
  keepKey(undefined, false);
  location.reload();
}

/** Each tab has a session storage of its own, so the others have to be told. */
const otherTabs = new BroadcastChannel("isoglot.sign-out");
otherTabs.onmessage = () => apiKey.get() !== undefined && signOut();

export function forgetKey(): void {
  otherTabs.postMessage("forget");
  signOut();
}
