// Lets the calls of `getOrLoad` that miss one key share one load, without waiting for ever.
//
// A load may never end, or may itself be waiting for a call that waits for it. So when the newest
// load of a key is `waitMs` old, one waiting call starts its own load, and the others wait for
// whichever load ends first. That is one more load for each `waitMs`, however many calls there are.

type LoadResult = Promise<string | undefined>;

interface Call {
  run(mayStore: () => boolean): LoadResult;
  resolve(result: LoadResult): void;
}

/** The loads of one key that are running, and the calls that wait for them. */
interface KeyLoads {
  started: number;
  running: number;
  /** While this timer runs, no other load starts. */
  pause?: ReturnType<typeof setTimeout> | undefined;
  readonly waiting: Call[];
}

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
  share(key: string, run: Call['run']): LoadResult {
    const loads = this.#byKey.get(key) ?? { started: 0, running: 0, waiting: [] };
    this.#byKey.set(key, loads);
    return new Promise((resolve) => {
      loads.waiting.push({ run, resolve });
      if (loads.pause === undefined) this.#startNext(key, loads);
    });
  }

  #startNext(key: string, loads: KeyLoads): void {
    loads.pause = undefined;
    // The newest and the oldest call take turns. After a burst of calls, the newest is the one that
    // a load made for its own key. The oldest makes sure that steady traffic starves no call.
    const call = loads.started % 2 === 1 ? loads.waiting.pop() : loads.waiting.shift();
    if (!call) return;
    loads.started++;
    loads.running++;
    loads.pause = setTimeout(() => this.#startNext(key, loads), this.#waitMs);
    const isCurrent = (): boolean => this.#byKey.get(key) === loads;
    const result = call.run(isCurrent);
    call.resolve(result);
    const end = (hasValue: boolean): void => {
      for (const { resolve } of loads.waiting.splice(0)) resolve(result);
      // After a failure, the next call loads at once, and an older load may still store its value.
      // After a success it may not: by the time that it ends, its value could be long out of date.
      clearTimeout(loads.pause);
      loads.pause = undefined;
      if ((--loads.running === 0 || hasValue) && isCurrent()) this.forget(key);
    };
    result.then(
      () => end(true),
      () => end(false),
    );
  }
}
