/** Where a hosted provider's concurrency starts. Each success adds one, so it doubles every round. */
const FIRST_WINDOW = 64;

/** A refusal that comes this long after the last pause ended begins a new throttle. */
const THROTTLE_GAP_MS = 60_000;

interface Waiter {
  most: number;
  admit(): void;
}

/** Decides how many requests are with one provider at once: more while all is well, half as many after a 429. */
export class Gate {
  /** How many requests have been answered. */
  successes = 0;
  private window = FIRST_WINDOW;
  private active = 0;
  private lastCutAt = -1;
  private pausedUntil = 0;
  private readonly waiting = new Set<Waiter>();
  /** The present run of 429s with no answer between them, and who has been told of it. */
  private throttle?: { since: number; told: WeakSet<object> };
  private timer?: NodeJS.Timeout;

  /** How many requests may be under way, for a caller that allows `most`. */
  width(most: number): number {
    return Math.min(most, Math.floor(this.window));
  }

  /** Waits for a place, which `leave` gives back. */
  enter(most: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      const giveUp = () => {
        this.waiting.delete(waiter);
        this.admitWaiting();
        reject(signal.reason);
      };
      const waiter: Waiter = {
        most,
        admit() {
          signal.removeEventListener("abort", giveUp);
          resolve();
        },
      };
      signal.addEventListener("abort", giveUp, { once: true });
      this.waiting.add(waiter);
      this.admitWaiting();
    });
  }

  leave(): void {
    this.active--;
    this.admitWaiting();
  }

  succeeded(most: number): void {
    this.successes++;
    this.throttle = undefined;
    if (this.window < most) this.window += this.lastCutAt < 0 ? 1 : 1 / this.window;
  }

  /** The requests of one burst are refused together, and count as one refusal. */
  rateLimited(startedAt: number, waitMs: number): void {
    const now = performance.now();
    if (!this.throttle || now - this.pausedUntil > THROTTLE_GAP_MS)
      this.throttle = { since: now, told: new WeakSet() };
    this.pausedUntil = Math.max(this.pausedUntil, now + waitMs);
    if (startedAt < this.lastCutAt) return;
    this.lastCutAt = now;
    this.window = Math.max(1, Math.min(this.window, this.active) / 2);
  }

  throttledForMs(): number {
    return this.throttle ? performance.now() - this.throttle.since : 0;
  }

  /** True once for each listener and throttle. */
  isNewsTo(listener: object): boolean {
    if (!this.throttle || this.throttle.told.has(listener)) return false;
    this.throttle.told.add(listener);
    return true;
  }

  private admitWaiting(): void {
    clearTimeout(this.timer);
    const pause = this.pausedUntil - performance.now();
    if (pause > 0) {
      if (this.waiting.size > 0) this.timer = setTimeout(() => this.admitWaiting(), pause);
      return;
    }
    for (const waiter of this.waiting) {
      if (this.active >= this.width(waiter.most)) return;
      this.waiting.delete(waiter);
      this.active++;
      waiter.admit();
    }
  }
}
