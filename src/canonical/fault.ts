import { describe, KeyError, type KeyErrorCode } from '../errors.js';
import { fixFor, isFromSpreadKey } from './fixes.js';
import { LIMIT_MESSAGES } from './limits.js';

/**
 * What the code that walks a value throws internally. Each enclosing object catches the fault, adds
 * its own step to the path and throws it again, and the outermost call turns it into a KeyError.
 * This way, a walk that succeeds spends nothing on tracking the path or looking for cycles.
 */
export class Fault {
  readonly #code: KeyErrorCode;
  readonly #reason: string;
  /** The objects that contain the bad value, outermost first. A call of `toJSON` has no `step`. */
  readonly #trail: { holder: object; step: string | number | undefined }[] = [];

  constructor(code: KeyErrorCode, reason: string) {
    this.#code = code;
    this.#reason = reason;
  }

  /**
   * If `thrown` is a Fault, adds one step to the front of its path. Returns `thrown`, to throw
   * again.
   */
  static addStep(thrown: unknown, holder: object, step?: string | number): unknown {
    if (thrown instanceof Fault) thrown.#trail.unshift({ holder, step });
    return thrown;
  }

  toError(): KeyError {
    const path: (string | number)[] = [];
    const seen = new Set<object>();
    for (const { holder, step } of this.#trail) {
      // A cycle always ends at the limit of depth or size, so only those faults can mean a cycle.
      if (seen.has(holder) && this.#code in LIMIT_MESSAGES) {
        const reason = 'this value contains itself. Put an id in place of the reference.';
        return new KeyError('CIRCULAR_REFERENCE', reason, { path });
      }
      seen.add(holder);
      if (step !== undefined) path.push(step);
    }
    return new KeyError(this.#code, this.#reason, { path });
  }
}

export function limitFault(code: keyof typeof LIMIT_MESSAGES): Fault {
  return new Fault(code, LIMIT_MESSAGES[code]);
}

function notAllowed(what: string, fix: string): Fault {
  return new Fault('UNSUPPORTED_VALUE', `${what} cannot be part of a key. ${fix}`);
}

/** The fault for a value that a key cannot hold. `what` names the value in the message. */
export function unsupported(value: unknown, what = describe(value)): Fault {
  return isFromSpreadKey(value)
    ? notAllowed(
        'a spread or changed copy of a CompositeKey',
        'Use key.with({ … }) or key.toObject().',
      )
    : notAllowed(what, fixFor(value));
}

export function symbolFault(symbol: symbol): Fault {
  return unsupported(symbol, `a member named by ${describe(symbol)}`);
}

export function invalidTime(type: string): Fault {
  return notAllowed(`an invalid ${type}`, 'Use a valid one, or null.');
}

/**
 * What to throw when a built-in method has thrown `error`. Such a method throws a TypeError if it
 * is called on a Proxy, or on any other object that only inherits from its type.
 */
export function proxyFault(value: object, error: unknown): unknown {
  if ((error as Error | undefined)?.name !== 'TypeError') return error;
  return notAllowed(`a Proxy or imitation of ${describe(value)}`, 'Pass the real object.');
}
