// A key's bytes must not depend on the engine, but engines and polyfills have bugs. So no routine
// of the platform is trusted before it has given known answers. If we have portable code for the
// same job, that code takes over. If not, the call throws.
import { KeyError } from '../errors.js';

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

/** As {@link ifWorking}, but on the first call of the returned function, so the import is fast. */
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
 * Returns a function to call before each use of a routine that has no replacement. It throws
 * unless `run` gives `expected`, and does nothing once that has passed.
 */
export function engineCheck(routine: string, run: () => unknown, expected: string): () => void {
  const find = ifWorkingLater(run, (result) => `${result}` === expected);
  return () => {
    if (find() !== undefined) return;
    const message = `${routine} gives wrong results here. Update the engine, or remove its polyfill.`;
    throw new KeyError('UNSUPPORTED_ENGINE', message);
  };
}
