// A key's bytes must not depend on the engine, but engines and polyfills have bugs. So no routine
// of the platform is trusted before it has given known answers. If we have portable code for the
// same job, it takes over from a routine that fails. Otherwise the call throws UNSUPPORTED_ENGINE.
import { KeyError } from '../errors.js';

export function unsupportedEngine(routine: string): KeyError {
  return new KeyError(
    'UNSUPPORTED_ENGINE',
    `${routine} gives wrong results. Update the engine or its polyfill.`,
  );
}

/** What `find` returns if it passes `works`, or `undefined` if it is missing, wrong or throws. */
export function ifWorking<Routine>(
  find: () => Routine,
  works: (routine: Routine) => boolean,
): Routine | undefined {
  try {
    const routine = find();
    return works(routine) ? routine : undefined;
  } catch {
    return undefined;
  }
}

/**
 * As {@link ifWorking}, but it checks on the first call of the returned function, to keep the
 * import fast.
 */
export function ifWorkingLater<Routine>(
  find: () => Routine,
  works: (routine: Routine) => boolean,
): () => Routine | undefined {
  let result: [Routine | undefined] | undefined;
  return () => {
    result ??= [ifWorking(find, works)];
    return result[0];
  };
}

/**
 * Wraps a routine that has no replacement. Before its first use it must turn `samples` into
 * `expected`, which is their results joined by commas. Otherwise every call throws.
 *
 * The samples are passed as data because a minifier works out a call on a literal by itself. That
 * would test the minifier in place of the engine, and SWC gets lower case wrong.
 */
export function checked<Input, Result>(
  name: string,
  routine: (input: Input) => Result,
  samples: Input[],
  expected: string,
): (input: Input) => Result {
  const find = ifWorkingLater(
    () => routine,
    (run) => `${samples.map((sample) => run(sample))}` === expected,
  );
  return (input) => {
    if (find()) return routine(input);
    throw unsupportedEngine(name);
  };
}
