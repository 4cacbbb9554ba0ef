// The keys of @delicious-simplicity/typekey.
import { isPlainObject } from '../canonical/members.js';
import { toBase64url } from '../codec/base64url.js';
import { fromHex } from '../codec/hex.js';
import { sha256Hex } from '../codec/sha256.js';
import { describe, invalidArgument, KeyError } from '../errors.js';
import { checkFlag, checkInteger, checkOptions } from '../options.js';

type Config = Readonly<Record<string, readonly string[]>>;
type Parameter = string | number | bigint | boolean | null | undefined;
type Params<Name extends string> = [Name] extends [never]
  ? Readonly<Record<string, never>>
  : { readonly [N in Name]: Parameter };

/** What a {@link keyDictionary} does with long keys. */
export interface KeyDictionaryOptions {
  /** The longest key, in UTF-16 code units. A longer one keeps its head and ends in a hash. */
  readonly maxKeyLength?: number;
  /** Throw on a longer key instead. It needs `maxKeyLength`. */
  readonly throwOnMaxLengthViolation?: boolean;
}

/** What {@link keyDictionary} returns. */
export interface KeyDictionary<Prefixes extends Config = Config> {
  /** The key for a prefix and all of its parameters. */
  generateKey<Prefix extends keyof Prefixes>(
    prefix: Prefix,
    params: Params<Prefixes[Prefix][number]>,
  ): string;
}

// 120 bits, which are a whole number of bytes and of base64 digits.
const HASH_BYTES = 15;
const HASH_LENGTH = 20;
const HIGH_SURROGATE_AT_END = /[\ud800-\udbff]$/;

function sortedNames(config: unknown): Map<string, string[]> {
  if (!isPlainObject(config)) {
    throw invalidArgument('config', "an object such as { user: ['id'] }", config);
  }
  const entries = Object.entries(config).map(([prefix, names]): [string, string[]] => {
    if (Array.isArray(names) && [...names].every((name) => typeof name === 'string')) {
      return [prefix, [...names].sort()];
    }
    throw invalidArgument(`The parameters of ${describe(prefix)}`, 'an array of names', names);
  });
  return new Map(entries);
}

function parameterText(params: Readonly<Record<string, unknown>>, name: string): string {
  if (!Object.hasOwn(params, name)) {
    const message = 'This parameter is missing. Give it, if only as null or undefined.';
    throw new KeyError('MISSING_FIELD', message, { path: [name] });
  }
  const value = params[name];
  // As text, all objects are "[object Object]", and [1, 2] is the same as ['1,2'].
  if (Object(value) !== value && typeof value !== 'symbol') return String(value);
  const message =
    `Expected a string, number, bigint, boolean, null or undefined, got ${describe(value)}. ` +
    'Pass canonicalize(value) in its place.';
  throw new KeyError('INVALID_FIELD', message, { path: [name] });
}

function parameterTexts(params: unknown, names: readonly string[]): string[] {
  if (typeof params !== 'object' || params === null || Array.isArray(params)) {
    throw invalidArgument('params', 'an object', params);
  }
  const values = names.map((name) => parameterText(params as Record<string, unknown>, name));
  const unexpected = Object.keys(params).find((name) => !names.includes(name));
  if (unexpected === undefined) return values;
  const message = `The key would leave this parameter out. Declare it, or pass only [${names.join(', ')}].`;
  throw new KeyError('UNEXPECTED_FIELD', message, { path: [unexpected] });
}

// A whole key ends in ], which no hash does: a shortened key is never another key's whole text.
function endInHash(key: string, maxLength: number): string {
  const head = key.slice(0, maxLength - HASH_LENGTH).replace(HIGH_SURROGATE_AT_END, '');
  return head + toBase64url(fromHex(sha256Hex(key)), HASH_BYTES);
}

/**
 * Makes the keys of `@delicious-simplicity/typekey`: the prefix, then the values as text, in the
 * order of their sorted names. Where that library cuts a long key, this one ends it in a hash.
 *
 * @example
 * keyDictionary({ user: ['id'] }).generateKey('user', { id: 1 }); // => 'user:["1"]'
 */
export function keyDictionary<const Prefixes extends Config>(
  config: Prefixes,
  options?: KeyDictionaryOptions,
): KeyDictionary<Prefixes> {
  const prefixes = sortedNames(config);
  checkOptions(options, ['maxKeyLength', 'throwOnMaxLengthViolation']);
  const { maxKeyLength = Infinity, throwOnMaxLengthViolation } = options ?? {};
  const throws = checkFlag('throwOnMaxLengthViolation', throwOnMaxLengthViolation);
  if (throws && options?.maxKeyLength === undefined) {
    throw invalidArgument('maxKeyLength', 'given with throwOnMaxLengthViolation', undefined);
  }
  if (maxKeyLength !== Infinity) {
    checkInteger('maxKeyLength', maxKeyLength, 1, Number.MAX_SAFE_INTEGER);
  }

  function generateKey(prefix: unknown, params: unknown): string {
    const names = prefixes.get((typeof prefix === 'number' ? String(prefix) : prefix) as string);
    if (!names) throw invalidArgument('prefix', 'a name in the dictionary', prefix);
    const key = `${prefix}:${JSON.stringify(parameterTexts(params, names))}`;
    if (key.length <= maxKeyLength) return key;
    if (!throws && maxKeyLength >= HASH_LENGTH) return endInHash(key, maxKeyLength);
    const fix = throws
      ? 'Shorten its values, or raise maxKeyLength.'
      : `Raise maxKeyLength to ${HASH_LENGTH} or more, so that a hash fits.`;
    const message = `A key may have ${maxKeyLength} characters, and this one has ${key.length}.`;
    throw new KeyError('KEY_TOO_LONG', `${message} ${fix}`);
  }
  return Object.freeze({ generateKey });
}
