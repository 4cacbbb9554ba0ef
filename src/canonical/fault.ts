import { describe, KeyError, type KeyErrorCode } from '../errors.js';
import { LIMIT_MESSAGES } from './limits.js';

/**
 * An error on its way up through a value. It collects its path as it goes, so that a walk that
 * succeeds keeps no path and no list of ancestors.
 */
export class Fault {
  readonly #code: KeyErrorCode;
  readonly #reason: string;
  /** The objects around the problem, outermost first. Going through `toJSON` takes no step. */
  readonly #trail: { holder: object; step: string | number | undefined }[] = [];

  constructor(code: KeyErrorCode, reason: string) {
    this.#code = code;
    this.#reason = reason;
  }

  /** Notes where `thrown` came from, if it is a fault, and returns it to be thrown again. */
  static within(thrown: unknown, holder: object, step?: string | number): unknown {
    if (thrown instanceof Fault) thrown.#trail.unshift({ holder, step });
    return thrown;
  }

  toError(): KeyError {
    const path: (string | number)[] = [];
    const seen = new Set<object>();
    for (const { holder, step } of this.#trail) {
      // A cycle always runs into a limit, so it is looked for only then.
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

function fixFor(value: unknown): string {
  if (value === undefined) return 'Use null, or leave it out.';
  if (typeof value === 'number') return 'Use a finite number, null or a string.';
  if (typeof value !== 'object') return 'Use a string that names it.';
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) {
    return 'Use a Uint8Array or an array.';
  }
  if (value instanceof Promise) return 'Await it first.';
  return 'Copy what identifies it into a plain object, or give it a toJSON method.';
}

export function unsupported(value: unknown): Fault {
  const reason = `${describe(value)} cannot be part of a key. ${fixFor(value)}`;
  return new Fault('UNSUPPORTED_VALUE', reason);
}

export function symbolFault(symbol: symbol): Fault {
  const reason = `a member named by ${describe(symbol)} cannot be part of a key. Name it by a string.`;
  return new Fault('UNSUPPORTED_VALUE', reason);
}
