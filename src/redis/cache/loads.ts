// Lets the calls of `getOrLoad` that miss one key share one load, without waiting for ever.
//
// A load may never end, or may itself be waiting for the call that waits for it. So when the newest
// load of a key is `waitMs` old, one waiting call starts its own load, and the others wait for
// whichever load ends first. A slow load thus causes one more load for each `waitMs`, and not one
// for each call.

type LoadResult = Promise<string | undefined>;

/** The loads of one key that are running, and the calls that wait for them. */
interface KeyLoads {
  running: number;
  /** When the newest load was started, as `Date.now()` gives it. */
  startedAt: number;
  readonly waiting: Set<(result: LoadResult) => void>;
}

/** A call that has waited for this many loads in turn runs its own load. */
const MAX_WAITS = 5;

export class Loads {
  readonly #byKey = new Map<string, KeyLoads>();
  readonly #waitMs: number;

  constructor(waitMs: number) {
    this.#waitMs = waitMs;
  }

  keys(): Iterable<string> {
    return this.#byKey.keys();
  }

  /** After this, the running loads of the key are not stored, and no new call waits for them. */
  forget(key: string): void {
    this.#byKey.delete(key);
  }

  /** Gives the result of a load that is running, or else of `run`. */
  share(key: string, run: (mayStore: () => boolean) => LoadResult): LoadResult {
    return new Promise((resolve) => {
      const attempt = (waits: number, waitedFor?: number): void => {
        const loads = this.#byKey.get(key);
        // A timer may fire a little early, so the clock does not decide about a load twice.
        const isNew = loads && loads.startedAt !== waitedFor && waits < MAX_WAITS;
        const left = isNew ? loads.startedAt + this.#waitMs - Date.now() : 0;
        if (!loads || left <= 0) {
          resolve(this.#start(key, run));
          return;
        }
        const { startedAt, waiting } = loads;
        const wake = (result: LoadResult): void => {
          clearTimeout(timer);
          resolve(result);
        };
        const giveUp = (): void => {
          waiting.delete(wake);
          attempt(waits + 1, startedAt);
        };
        // More than waitMs is left only if the clock was set back.
        const timer = setTimeout(giveUp, Math.min(left, this.#waitMs));
        waiting.add(wake);
      };
      attempt(0);
    });
  }

  #start(key: string, run: (mayStore: () => boolean) => LoadResult): LoadResult {
    const loads = this.#byKey.get(key) ?? { running: 0, startedAt: 0, waiting: new Set() };
    this.#byKey.set(key, loads);
    loads.running++;
    loads.startedAt = Date.now();
    const isCurrent = (): boolean => this.#byKey.get(key) === loads;
    const result = run(isCurrent);
    const end = (hasValue: boolean): void => {
      for (const wake of loads.waiting) wake(result);
      loads.waiting.clear();
      // After a failure, the next call loads at once, and an older load may still store its value.
      // After a success it may not: by the time that it ends, its value could be long out of date.
      loads.startedAt = 0;
      if ((--loads.running === 0 || hasValue) && isCurrent()) this.forget(key);
    };
    result.then(
      () => end(true),
      () => end(false),
    );
    return result;
  }
}
