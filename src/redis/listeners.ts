import { checkFunction } from '../options.js';

/**
 * Wraps `onError` or `onEvent`, so that it breaks nothing if it throws or returns a promise that
 * rejects. The listener is called at once, and is not awaited.
 */
export function guardListener<Argument>(
  name: string,
  listener: ((argument: Argument) => unknown) | undefined,
): ((argument: Argument) => void) | undefined {
  if (listener === undefined) return undefined;
  checkFunction(name, listener);
  return async (argument) => {
    try {
      await listener(argument);
    } catch {
      // The listeners are where errors are reported, so there is no other place for this one.
    }
  };
}
