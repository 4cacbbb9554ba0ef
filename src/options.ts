import { describe, invalidArgument, KeyError } from './errors.js';

/** Throws on a misspelt option, which would otherwise be ignored. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalidArgument('options', 'an object', options);
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const message = `There is no option ${describe(unknown)}. Choose from: ${known.join(', ')}.`;
    throw new KeyError('INVALID_ARGUMENT', message);
  }
}

/**
 * Throws if a function that takes no options got an object of them, whose names all match `pattern`.
 * `advice` is a sentence.
 */
export function refuseOptions(
  argument: unknown,
  advice: string,
  pattern: Pick<RegExp, 'test'> = /^/,
): void {
  if (Object.prototype.toString.call(argument) !== '[object Object]') return;
  const names = Object.keys(argument as object);
  if (names.length > 0 && names.every((name) => pattern.test(name))) {
    throw new KeyError('INVALID_ARGUMENT', `There is no option ${describe(names[0])}. ${advice}`);
  }
}

/** How the options of this package, and of the libraries that it replaces, begin. */
export const KEY_OPTION =
  /^(alg|classes|cmp|convert|cycles|enc|exclude|extra|format|ignore|length|namespace|omit|(un)?ordered|prefix|replacer|respect|salt|seed|sort|space|strict|tags|version)/;

/**
 * As `refuseOptions`, for a function that may be a callback. Zod, streams and memoizers pass objects
 * of their own after the value, so this throws only if every name looks like an option of a key.
 *
 * Call it only if there is exactly one argument too many: `forEach` passes two. Count them with
 * `arguments`, because a parameter would change the function's `length`, which `curry` reads.
 */
export function refuseKeyOptions(
  argument: unknown,
  advice = 'Pass the value through a normalizer.',
): void {
  refuseOptions(argument, advice, KEY_OPTION);
}

/** The advice of the functions that hash. */
export const FIXED_HASH =
  'The hash is fixed: choose digest, digestInt64, sha256 or uuid. Put a seed or a namespace in the value, and leave parts out with a normalizer.';

/** Names the choices for an error message. */
export function listChoices(names: readonly string[]): string {
  const all = names.map((name) => `'${name}'`);
  return all.length === 1 ? all[0] : `${all.slice(0, -1).join(', ')} or ${all.pop()}`;
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) {
    return value;
  }
  throw invalidArgument(name, `an integer from ${min} to ${max}`, value);
}

export function checkIterable<Item>(name: string, value: Iterable<Item>): Iterable<Item> {
  if (typeof value?.[Symbol.iterator] === 'function') return value;
  throw invalidArgument(name, 'iterable', value);
}

export function checkPair<Pair extends readonly unknown[]>(entry: Pair): Pair {
  if (Array.isArray(entry) && entry.length === 2) return entry;
  throw invalidArgument('Each entry', 'a pair, as an array of two', entry);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw invalidArgument(name, 'a function', value);
}

/** An option that is off unless given. */
export function checkFlag(name: string, value: unknown): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw invalidArgument(name, 'true or false', value);
}
