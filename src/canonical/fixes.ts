// The advice in the error for a value that cannot be part of a key. A user who follows the advice
// must get a right key, and the tests check that.
import { isKeyMark, SPREAD_MEMBER } from './key-marks.js';
import { builtInName } from './members.js';

const NORMALIZE = 'pass the whole value through normalizer().';
const CONVERT = 'what identifies it into a plain object, as normalizer({ convert }) can.';
const OMIT = 'leave it out with normalizer({ omit }).';

/** The built-in types that a normalizer takes with no options. */
const NORMALIZED_TYPES = /^(RegExp|Headers|FormData|ArrayBuffer|DataView|\w+\d\w*Array)$/;

/** Whether `value` is one of the members that `{ ...key }` copies from a CompositeKey. */
export function isFromSpreadKey(value: unknown): boolean {
  return value === SPREAD_MEMBER || isKeyMark(value);
}

/**
 * The advice for a Vue ref, a Promise or an instance of a class, or `undefined` for other objects.
 */
export function fixForWrapper(value: object): string | undefined {
  if ('__v_isRef' in value) return 'It is a Vue ref: pass its .value.';
  if (builtInName(value) === 'Promise') return 'Await it first.';
  const isInstance = builtInName(value) === 'Object' && value.constructor?.name !== 'Object';
  if (!isInstance || !value.constructor || Object.keys(value).length === 0) return undefined;
  return `If its own fields identify it, name its class in normalizer({ classes }). If not, copy ${CONVERT}`;
}

export function fixFor(value: unknown): string {
  if (value === undefined) return `Use null or, unless toJSON returned it, ${NORMALIZE}`;
  if (typeof value === 'number') return `Use a finite number, or ${NORMALIZE}`;
  if (typeof value === 'symbol' && Symbol.keyFor(value) !== undefined) {
    return `Use a string, or ${NORMALIZE}`;
  }
  if (typeof value !== 'object') return `Use a string that names it, or ${OMIT}`;
  const type = builtInName(value);
  if (type === 'URLSearchParams') return `Use CompositeKey.fromEntries, or ${NORMALIZE}`;
  // Advise only the normalizer. Converting by hand, as with `String(headers)` or
  // `new Uint8Array(floats)`, would lose the content.
  if (NORMALIZED_TYPES.test(type)) return `To use it, ${NORMALIZE}`;
  return fixForWrapper(value as object) ?? `Copy ${CONVERT} Or ${OMIT}`;
}
