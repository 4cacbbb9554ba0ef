import { MAX_BYTES } from '../canonical/limits.js';
import { parseJson, parseValue } from '../canonical/read/json.js';
import { checkJsonSize } from '../canonical/read/size.js';
import { asToken, type DecodeOptions, readToken } from '../canonical/read/token.js';
import { asText, withWrittenValue } from '../canonical/write/scratch.js';
import { asSha256, asUuid } from '../codec/sha256.js';
import { xxh64Hex, xxh64Signed } from '../codec/xxh64.js';
import { invalidArgument } from '../errors.js';
import { checkFlag, checkOptions } from '../options.js';

/**
 * The canonical text of a value: JSON with sorted members and no white space.
 *
 * @example
 * canonicalize({ b: 2n, a: [1] }); // => '{"a":[1],"b":{"$:bigint":"2"}}'
 */
export function canonicalize(value: unknown): string {
  return withWrittenValue(value, asText);
}

/**
 * The token of a value: its canonical text in base64url, which {@link decode} reverses.
 *
 * @example
 * encode({ id: 7 }); // => 'eyJpZCI6N30'
 */
export function encode(value: unknown): string {
  return withWrittenValue(value, asToken);
}

/**
 * The value in a token. Throws unless the token holds exactly a canonical text.
 *
 * @example
 * decode('eyJpZCI6N30'); // => { id: 7 }
 */
export function decode(token: string, options?: DecodeOptions): unknown {
  return readToken(token, options).value;
}

/**
 * The XXH64 of a value's canonical text, as 16 hex digits. Not for keys that an adversary chooses.
 *
 * @example
 * digest({}); // => '2e1472b57af294d1'
 */
export function digest(value: unknown): string {
  return withWrittenValue(value, xxh64Hex);
}

/**
 * The same 64 bits as {@link digest}, signed, as a BIGINT column takes them.
 *
 * @example
 * digestInt64({}); // => 3320404949056263377n
 */
export function digestInt64(value: unknown): bigint {
  return withWrittenValue(value, xxh64Signed);
}

/**
 * The SHA-256 of a value's canonical text, as 64 hex digits.
 *
 * @example
 * sha256({}); // => '44136fa355b3678a1146ad16f7e8649e94fb4fc21fe77e8310c060f61caaff8a'
 */
export function sha256(value: unknown): string {
  return withWrittenValue(value, asSha256);
}

/**
 * A UUID of version 8, made from the first half of {@link sha256}.
 *
 * @example
 * uuid({}); // => '44136fa3-55b3-878a-9146-ad16f7e8649e'
 */
export function uuid(value: unknown): string {
  return withWrittenValue(value, asUuid);
}

/** The options of {@link parse}. */
export interface ParseOptions {
  /** With `false`, a name such as `$:date` is plain data, as in the body of a request. */
  tags?: boolean | undefined;
}

/** No character of JSON becomes more bytes than this: a lone surrogate becomes a `\u` escape. */
const MAX_BYTES_PER_CHARACTER = 6;

/**
 * Reads any JSON value. Unlike `JSON.parse`, it throws on a repeated name and on an integer that
 * would be rounded.
 *
 * @example
 * parse('[{ "$:bigint": "5" }]'); // => [5n]
 * parse('[{ "$:bigint": "5" }]', { tags: false }); // => [{ '$:bigint': '5' }]
 */
export function parse(json: string, options?: ParseOptions): unknown {
  if (typeof json !== 'string') throw invalidArgument('The JSON text', 'a string', json);
  checkOptions(options, ['tags']);
  const tags = options?.tags === undefined || checkFlag('tags', options.tags);
  if (!tags) checkJsonSize(json);
  const value = tags ? parseValue(json) : parseJson(json);
  // The size limit is counted on the canonical text, so a long value is written to check it.
  if (json.length * MAX_BYTES_PER_CHARACTER > MAX_BYTES) withWrittenValue(value, () => undefined);
  return value;
}
